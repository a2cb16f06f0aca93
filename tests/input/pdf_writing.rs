//! Writes PDF files, object by object.

use crate::support::dark_modules;

pub const A4: &str = "/MediaBox[0 0 595 842]";

/// The first object after the catalogue and the tree of pages.
const FIRST: usize = 3;

#[derive(Default)]
pub struct Pdf {
    objects: Vec<Vec<u8>>,
    pages: Vec<String>,
    /// The file's key, and the trailer's entries that go with it.
    lock: Option<([u8; 5], String)>,
}

impl Pdf {
    /// With 40-bit RC4, as the standard's algorithms 1 to 4 have it.
    pub fn locked(password: impl AsRef<[u8]>) -> Self {
        const PADDING: &[u8] = b"\x28\xBF\x4E\x5E\x4E\x75\x8A\x41\x64\x00\x4E\x56\xFF\xFA\x01\x08\
                                 \x2E\x2E\x00\xB6\xD0\x68\x3E\x80\x2F\x0C\xA9\xFE\x64\x53\x69\x7A";
        let (owner, padded) = ([b'o'; 32], [password.as_ref(), PADDING].concat());
        let digest =
            md5::compute([&padded[..32], &owner, &(-4_i32).to_le_bytes(), b"name"].concat());
        let key = *digest.first_chunk().unwrap();
        let [owner, user] = [owner.to_vec(), rc4(&key, PADDING)]
            .map(|bytes| String::from_iter(bytes.iter().map(|byte| format!("{byte:02X}"))));
        let mut pdf = Self::default();
        let dictionary = pdf.add(format!(
            "<</Filter/Standard/V 1/R 2/P -4/O<{owner}>/U<{user}>>>"
        ));
        pdf.lock = Some((key, format!("/Encrypt {dictionary}/ID[(name)(name)]")));
        pdf
    }

    /// Adds an object, and gives a reference to it.
    pub fn add(&mut self, object: impl Into<Vec<u8>>) -> String {
        self.objects.push(object.into());
        format!("{} 0 R", FIRST + self.objects.len() - 1)
    }

    pub fn stream(&mut self, entries: &str, data: impl AsRef<[u8]>) -> String {
        let mut data = data.as_ref().to_vec();
        if let Some((key, _)) = self.lock {
            let number = (FIRST + self.objects.len()) as u32;
            data = rc4(
                &md5::compute([&key[..], &number.to_le_bytes(), &[0]].concat())[..10],
                &data,
            );
        }
        let head = format!("<<{entries}/Length {}>>stream\n", data.len());
        self.add([head.as_bytes(), &data, b"\nendstream"].concat())
    }

    pub fn page_of(mut self, entries: &str, contents: &str) -> Self {
        let page = self.add(format!(
            "<</Type/Page/Parent 2 0 R{entries}/Contents {contents}>>"
        ));
        self.pages.push(page);
        self
    }

    pub fn page(mut self, entries: &str, content: &str) -> Self {
        let contents = self.stream("", content);
        self.page_of(entries, &contents)
    }

    pub fn finish(self) -> Vec<u8> {
        let tree = format!(
            "<</Type/Pages/Kids[{}]/Count {}>>",
            self.pages.join(" "),
            self.pages.len()
        );
        let all = ["<</Type/Catalog/Pages 2 0 R>>".into(), tree.into_bytes()]
            .into_iter()
            .chain(self.objects);
        let (mut file, mut table, mut size) = (
            b"%PDF-1.7\n".to_vec(),
            String::from("0000000000 65535 f \n"),
            1,
        );
        for object in all {
            table += &format!("{:010} 00000 n \n", file.len());
            file.extend([format!("{size} 0 obj\n").as_bytes(), &object, b"\nendobj\n"].concat());
            size += 1;
        }
        let (start, lock) = (file.len(), self.lock.map(|lock| lock.1).unwrap_or_default());
        file.extend(format!("xref\n0 {size}\n{table}trailer\n<</Size {size}/Root 1 0 R{lock}>>\nstartxref\n{start}\n%%EOF\n").bytes());
        file
    }
}

fn rc4(key: &[u8], data: &[u8]) -> Vec<u8> {
    let mut state: [usize; 256] = std::array::from_fn(|index| index);
    let mut j = 0;
    for i in 0..256 {
        j = (j + state[i] + usize::from(key[i % key.len()])) % 256;
        state.swap(i, j);
    }
    j = 0;
    let bytes = (1..).zip(data).map(|(count, byte)| {
        let i = count % 256;
        j = (j + state[i]) % 256;
        state.swap(i, j);
        byte ^ state[(state[i] + state[j]) % 256] as u8
    });
    bytes.collect()
}

/// A code with its top left at (100, 700) and modules of so many points: each dark one as `module`
/// writes it, and then `ending`.
pub fn drawn(
    text: &str,
    points: f32,
    module: impl Fn(usize, usize) -> String,
    ending: &str,
) -> String {
    let modules = String::from_iter(
        dark_modules(text)
            .0
            .into_iter()
            .map(|(x, y)| module(x, y) + "\n"),
    );
    format!("q {points} 0 0 -{points} 100 700 cm\n{modules}{ending} Q\n")
}

pub fn square(x: usize, y: usize) -> String {
    format!("{x} {y} 1 1 re")
}

pub fn squares(text: &str, points: f32) -> String {
    drawn(text, points, square, "f")
}
