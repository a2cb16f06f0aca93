//! Any data codewords are parsed or refused, and whatever is written is read back.

#![no_main]

use arbitrary::Arbitrary;
use libfuzzer_sys::fuzz_target;
use qrmend::Charset;
use qrmend::fuzzing::{Form, Options};
use qrmend_fuzz::choice::{AnyForm, pick};

const CHARSETS: [&str; 10] = [
    "utf-8",
    "latin1",
    "cp437",
    "shift_jis",
    "gbk",
    "big5",
    "iso-2022-jp",
    "utf-16be",
    "utf-32be",
    "utf-32le",
];

#[derive(Arbitrary, Debug)]
struct Input<'a> {
    form: AnyForm,
    charset: u8,
    /// Whether to write `bytes` as a message too, and how.
    writing: Option<Writing>,
    /// A mask of the bits that were not seen, repeated as needed.
    unseen: Vec<u8>,
    bytes: &'a [u8],
}

#[derive(Arbitrary, Clone, Copy, Debug)]
struct Writing {
    eci: bool,
    kanji: bool,
    byte_only: bool,
    gs1: bool,
    part: Option<[u8; 3]>,
}

fuzz_target!(|input: Input| {
    let form = input.form.get();
    match input.writing {
        Some(writing) => round_trip(form, input.bytes, writing),
        None => read(form, &input),
    }
});

fn read(form: Form, input: &Input) {
    let mut data = input.bytes.to_vec();
    data.resize(form.data_bits().div_ceil(8), 0);
    let mut known = vec![0xFF; data.len()];
    for (known, unseen) in known.iter_mut().zip(input.unseen.iter().cycle()) {
        *known = !unseen;
    }
    form.legible(&data, &known);

    let ends = form.segment_ends(&data);
    assert!(ends.is_sorted_by(|a, b| a < b));
    for end in ends.into_iter().take(4) {
        assert_eq!(end + form.padding(end).len(), form.data_bits());
    }

    let Some(payload) = form.parse(&data) else {
        return;
    };
    assert!(
        payload
            .part()
            .is_none_or(|part| part.index() < part.total())
    );
    let charset: Charset = pick(&CHARSETS, input.charset).parse().unwrap();
    let twice = payload.followed_by(&payload);
    assert!(twice.bytes().starts_with(payload.bytes()));
    for payload in [payload, twice] {
        payload.text(None);
        payload.text(Some(charset));
    }
}

fn round_trip(form: Form, message: &[u8], writing: Writing) {
    let part = writing.part.map(|[index, total, parity]| {
        let total = usize::from(total) % 16 + 1;
        (usize::from(index) % total, total, parity)
    });
    let options = Options {
        eci: writing.eci,
        kanji: writing.kanji,
        byte_only: writing.byte_only,
        gs1: writing.gs1,
        part,
    };
    let Some((data, end)) = form.write(message, options) else {
        return;
    };
    let payload = form.parse(&data).expect("what was written is well formed");
    let read_part = payload
        .part()
        .map(|part| (part.index(), part.total(), part.parity()));
    assert_eq!(read_part, part);

    let text = str::from_utf8(message).ok();
    // Kanji mode stores text as Shift JIS.
    if !writing.kanji || text.is_none() {
        assert_eq!(payload.bytes(), message);
    }
    if text.is_some() {
        assert_eq!(payload.text(None).as_deref(), text);
    }

    if !message.is_empty() {
        assert_eq!(form.segment_ends(&data).last(), Some(&end));
    }
    let tail = (end..form.data_bits()).map(|bit| data[bit / 8] << (bit % 8) >= 0x80);
    assert!(tail.eq(form.padding(end)), "the padding is as foreseen");
}
