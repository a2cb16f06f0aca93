// The packed package under Node. `web/test` tries it in a browser.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { PACKAGE, Project } from "./tarball.mjs";

const project = new Project();
project.write("ruined.png", readFileSync(join(PACKAGE, "../../assets/ruined.png")));
const TICKET = "https://example.org/tickets/4217";
const PRELUDE = `
  import { readFileSync } from "node:fs";
  import * as qrmend from "qrmend";
  const { configure, decode, encode } = qrmend;
  const ruined = readFileSync("ruined.png");
  const print = (value) => console.log(JSON.stringify(value));
`;

function printed(program) {
  project.write("main.js", PRELUDE + program);
  return JSON.parse(project.run("node", "main.js"));
}

function printedByBundle(program, options) {
  assert.deepEqual(
    project.bundle("main", PRELUDE + program, { platform: "node", target: "node20", ...options }),
    [],
  );
  return JSON.parse(project.run("node", "out/main.js"));
}

function compile(program, lib, ...flags) {
  project.write("typed.ts", program);
  const usual = "--ignoreConfig --noEmit --strict --target es2022 --module nodenext".split(" ");
  project.run(join(PACKAGE, "node_modules/.bin/tsc"), ...usual, "--lib", lib, ...flags, "typed.ts");
}

test("it reads pixels and a file", () => {
  const program = `
    const nothing = await decode({ data: new Uint8Array(1), width: 1, height: 1 });
    print([nothing, (await decode(ruined))[0].text]);`;
  assert.deepEqual(printed(program), [[], TICKET]);
});

test("a bundle without its wasm says what to do, and works once that is done", () => {
  const [code, message, text] = printedByBundle(`
    const { code, message } = await decode(ruined).catch((error) => error);
    configure({ full: new URL(import.meta.resolve("qrmend/full.wasm")) });
    print([code, message, (await decode(ruined))[0].text]);`);
  assert.deepEqual([code, text], ["load_failed", TICKET]);
  assert.match(message, /qrmend\/full\.wasm.*configure\(\{ full \}\)/);
});

test("a bundle takes its wasm as bytes, as a path, or compiled", () => {
  const path = '"node_modules/qrmend/generated/full_bg.wasm"';
  for (const [before, source] of [
    ['import bytes from "qrmend/full.wasm";', "bytes"],
    ["", path],
    ["", `await WebAssembly.compile(readFileSync(${path}))`],
  ]) {
    const program = `${before} configure({ full: ${source} }); print((await decode(ruined))[0].text);`;
    assert.equal(printedByBundle(program, { loader: { ".wasm": "binary" } }), TICKET);
  }
});

test("an unknown option is refused by name, in every call", () => {
  const refusals = printed(`
    const odd = { efort: "max" };
    const calls = ["decode", "examine", "check", "repair"].map((name) => () => qrmend[name](ruined, odd));
    calls.push(
      () => encode("x", odd),
      () => encode({ kind: "wifi", ssid: "x", ...odd }),
      () => qrmend.join([], odd),
      () => qrmend.examinePages(ruined, odd).next(),
      async () => new qrmend.Merger(odd),
      async () => configure(odd),
    );
    const errors = await Promise.all(calls.map((call) => call().catch((error) => error)));
    print(errors.map(({ code, message }) => [code, message.split(";")[0]]));`);
  assert.deepEqual(refusals, Array(10).fill(["invalid_option", "unknown option efort"]));
});

test("each error has a code", () => {
  const calls = {
    invalid_input: 'decode("ticket.png")',
    invalid_option: 'decode(ruined, { effort: "more" })',
    invalid_grid: 'decode({ grid: "#.\\n.#" })',
    invalid_content: 'encode({ kind: "transfer", payee: "Ada", iban: "DE00" })',
    unsupported_format: 'decode(Buffer.from("some words"))',
    corrupt_file: "decode(ruined.subarray(0, 60))",
    too_large: 'decode(await encode("x", { format: "png", width: 1200 }), { maxMegapixels: 1 })',
    cannot_encode: 'encode("x".repeat(3000))',
    cannot_draw: 'encode("x", { format: "png", width: 5 })',
    cannot_join: "qrmend.join(await decode(ruined))",
  };
  const codes = Object.values(calls).map((call) => `await ${call}.catch((error) => error.code)`);
  assert.deepEqual(printed(`print([${codes}]);`), Object.keys(calls));
});

test("the types hold in a Node project without the DOM library", () => {
  const program = `
    import { readFileSync } from "node:fs";
    import { BarcodeDetector, decode, encode, type MergeReport, type Report } from "qrmend";
    import "qrmend/polyfill";

    export const text: string | null | undefined = (await decode(readFileSync("a.png")))[0]?.text;
    await decode(new Blob([await encode("x", { format: "png" })]));
    const [code] = await new BarcodeDetector().detect(new Blob([]));
    export const left: number | undefined = code?.boundingBox.left;
    // @ts-expect-error: the inputs have not become \`any\`.
    await decode("a.png");
    export const reports: [Report, MergeReport] = [
      { symbols: [], unread: [], warnings: [] },
      { symbols: [], unread: [] },
    ];`;
  compile(program, "es2022", "--types", "node", "--typeRoots", `${PACKAGE}/node_modules/@types`);
});

test("in a browser's project the polyfill declares its global, and the camera has types", () => {
  const program = `
    import "qrmend/polyfill";
    import { Camera } from "qrmend/camera";

    declare const video: HTMLVideoElement;
    const detector: BarcodeDetector = new BarcodeDetector({ formats: ["qr_code"] });
    export const box: DOMRectReadOnly | undefined = (await detector.detect(video))[0]?.boundingBox;
    await window.BarcodeDetector.getSupportedFormats();
    // @ts-expect-error: there is no such format.
    new BarcodeDetector({ formats: ["qr"] });
    await new Camera(video, ({ text }) => text?.trim(), { device: "user" }).start();`;
  compile(program, "es2022,dom");
});
