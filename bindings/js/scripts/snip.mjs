// Takes two things out of the lean module, by making their functions trap. On any trap,
// `src/modules.ts` reads the picture again with the full module.
//
// - The character sets other than UTF-8, which would be a third of it and which few codes need.
//   Their tables are blanked too: only those functions look at them.
// - The wording of panics and their places in the source, which WebAssembly has nowhere to print.

/** Rows of the linker's map start with an address or a dash, an offset in the file, and a size. */
const SECTION = /^ *- +([\da-f]+) +([\da-f]+) (CODE|DATA)$/gm;
const ITEM = /^ *(\S+) +([\da-f]+) +([\da-f]+) .*:\((?!\.bss)(\S+)\)$/gm;

/** In either of Rust's manglings, the path of a name's own item comes first. */
const OWNER = /^(?:\.rodata\.)?(?:_ZN|_R[A-Za-z\d_]*?Cs[A-Za-z\d]+_)(\d.*)/;
const CHARSETS = /^(11encoding_rs|9chardetng|6qrmend7payload4read5guess)/;
const TABLES = /^(11encoding_rs|9chardetng)4data/;
const PANICS =
  /^(4core(9panicking|6(option|result)13\w+_failed|\w+(slice_index|len_mismatch|slice_error)_fail)|5alloc(7raw_vec(12handle_error|17capacity_overflow)|5alloc18handle_alloc_error))/;

const END = 0x0b;

export function snipped(linked, map) {
  const module = Buffer.from(linked);
  for (const { owner, bytes } of itemsOf(module, map, "CODE")) {
    if (CHARSETS.test(owner) || PANICS.test(owner)) makeTrap(bytes);
  }
  for (const item of itemsOf(module, map, "DATA")) {
    if (TABLES.test(item.owner) || isLocation(module, item)) item.bytes.fill(0);
  }
  return module;
}

function itemsOf(module, map, section) {
  const endOf = (offset, size) => Number.parseInt(offset, 16) + Number.parseInt(size, 16);
  const [, offset, size] = [...map.matchAll(SECTION)].find((row) => row[3] === section);
  const rows = [...map.matchAll(ITEM)].filter((row) => (row[1] === "-") === (section === "CODE"));
  // The items' offsets leave out the section's header, but the last item ends where it does.
  const shift = endOf(offset, size) - Math.max(...rows.map((row) => endOf(row[2], row[3])));
  if (!(shift >= 0 && shift <= 6)) throw new Error("the linker's map does not fit the module");
  return rows.map(([, address, offset, size, name]) => ({
    address: Number.parseInt(address, 16),
    owner: OWNER.exec(name)?.[1] ?? "",
    bytes: module.subarray(Number.parseInt(offset, 16) + shift, endOf(offset, size) + shift),
  }));
}

/** Where a panic is: the address and the length of a source file's name, a line and a column. */
function isLocation(module, { address, bytes }) {
  if (bytes.length !== 16) return false;
  const name = bytes.byteOffset - module.byteOffset - address + bytes.readUInt32LE(0);
  const end = name + bytes.readUInt32LE(4);
  return name > 0 && end - name < 300 && module.toString("latin1", name, end).endsWith(".rs");
}

/** After a function's length, zeros say that it has no locals, and then `unreachable`. */
function makeTrap(entry) {
  const body = entry.subarray(entry.findIndex((byte) => byte < 0x80) + 1);
  if (body.at(-1) !== END) throw new Error("the linker's map does not fit the module");
  body.subarray(0, -1).fill(0);
}
