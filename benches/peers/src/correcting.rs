//! Reed–Solomon blocks, beside the fec crate.

use fec::reed_solomon::{Decoder, Encoder};
use qrmend::rs::{Codec, Convention};

use crate::{Result, timing};

pub fn compare() -> Result<()> {
    // The block of a version 40 symbol at level L.
    race::<148>("QR", 30, (0x11D, 0, 1))?;
    race::<255>("CCSDS", 32, (0x187, 112, 11))
}

fn race<const LEN: usize>(
    name: &str,
    parity: usize,
    (polynomial, first_root, step): (u16, u8, u8),
) -> Result<()> {
    let (data_len, errors) = (LEN - parity, parity / 2);
    let codec = Codec::with_convention(parity, Convention::new(polynomial, first_root, step)?)?;
    let mut encoder = Encoder::new(polynomial, first_root, step, parity);
    let mut decoder = Decoder::new(polynomial, first_root, step, parity);
    // Like the peer, each of these fills a new buffer.
    let encode = |block: &[u8; LEN]| {
        let mut block = *block;
        let (data, parity) = block.split_at_mut(data_len);
        codec.encode(data, parity).map(|()| block)
    };
    let correct = |block: &[u8; LEN]| {
        let mut block = *block;
        codec.decode(&mut block, &[]).map(|_| block)
    };
    let mut peer_encode = |block: &[u8; LEN]| {
        let mut out = [0; Codec::MAX_BLOCK_LEN];
        encoder.encode(&block[..data_len], &mut out).map(|_| out)
    };
    let mut peer_correct = |block: &[u8; LEN]| {
        let mut out = [0; LEN];
        decoder.decode(block, &mut out).map(|_| out)
    };

    let mut rng = fastrand::Rng::with_seed(1);
    let mut inputs = [0, 2, errors].map(|errors| (errors, Vec::new()));
    for _ in 0..timing::INPUTS {
        let block = encode(&std::array::from_fn(|_| rng.u8(..)))?;
        let mut agree = peer_encode(&block)?[..LEN] == block;
        for (errors, blocks) in &mut inputs {
            let mut spoilt = block;
            for position in rng.choose_multiple(0..LEN, *errors) {
                spoilt[position] ^= rng.u8(1..);
            }
            agree &= correct(&spoilt)? == block;
            agree &= peer_correct(&spoilt)?[..data_len] == block[..data_len];
            blocks.push(spoilt);
        }
        if !agree {
            return Err(format!("the two codecs disagree about {block:02x?}").into());
        }
    }

    timing::heading(&format!("{name}: RS({LEN},{data_len})"), "fec");
    timing::race("encode", &inputs[0].1, encode, peer_encode);
    for (errors, blocks) in &inputs {
        let job = format!("decode with {errors} errors");
        timing::race(&job, blocks, correct, &mut peer_correct);
    }
    Ok(())
}
