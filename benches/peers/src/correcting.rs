//! Reed–Solomon blocks, beside the reed-solomon crate.

use qrmend::rs::Codec;

use crate::{Result, timing};

// The block of a version 40 symbol at level L.
const LEN: usize = 148;
const DATA: usize = 118;
const PARITY: usize = LEN - DATA;
const ERRORS: usize = PARITY / 2;

type Block = [u8; LEN];

pub fn compare() -> Result<()> {
    let codec = Codec::new(PARITY)?;
    let (encoder, decoder) = (
        reed_solomon::Encoder::new(PARITY),
        reed_solomon::Decoder::new(PARITY),
    );
    // Like the peer, each of these returns a whole new block.
    let encode = |block: &Block| {
        let mut block = *block;
        let (data, parity) = block.split_at_mut(DATA);
        codec.encode(data, parity).map(|()| block)
    };
    let correct = |block: &Block| {
        let mut block = *block;
        codec.decode(&mut block, &[]).map(|_| block)
    };
    let peer_encode = |block: &Block| encoder.encode(&block[..DATA]);
    let peer_correct = |block: &Block| decoder.correct(block, None);

    let mut rng = fastrand::Rng::with_seed(1);
    let (mut clean, mut damaged) = (Vec::new(), Vec::new());
    for _ in 0..timing::INPUTS {
        let block = encode(&std::array::from_fn(|_| rng.u8(..)))?;
        let mut spoilt = block;
        for position in rng.choose_multiple(0..LEN, ERRORS) {
            spoilt[position] ^= rng.u8(1..);
        }
        let agree = peer_encode(&block)[..] == block
            && codec.is_valid(&block)
            && !decoder.is_corrupted(&block)
            && correct(&spoilt)? == block
            && peer_correct(&spoilt).is_ok_and(|mended| mended[..] == block);
        if !agree {
            return Err(format!("the two codecs disagree about {block:02x?}").into());
        }
        clean.push(block);
        damaged.push(spoilt);
    }

    timing::heading(&format!("RS({LEN},{DATA})"), "reed-solomon");
    timing::race("encode", &clean, encode, peer_encode);
    timing::race(
        "check a clean block",
        &clean,
        |block| codec.is_valid(block),
        |block| decoder.is_corrupted(block),
    );
    timing::race(
        &format!("correct {ERRORS} errors"),
        &damaged,
        correct,
        peer_correct,
    );
    Ok(())
}
