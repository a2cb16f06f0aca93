// A worker that decodes, and tells which modules it loaded and how large their memory was.

import fs from "node:fs/promises";
import { basename } from "node:path";
import { mock } from "node:test";
import { parentPort, workerData } from "node:worker_threads";
import { decode } from "qrmend";

const readFile = mock.method(fs, "readFile");
const memories = [];
const { instantiate } = WebAssembly;
WebAssembly.instantiate = async (...args) => {
  const made = await instantiate(...args);
  const memory = made.exports.memory;
  if (memory) memories.push(memory);
  return made;
};

const memory = [];
let symbols;
for (let round = 0; round < workerData.rounds; round++) {
  symbols = [];
  for (const picture of workerData.pictures) symbols.push(...(await decode(picture)));
  memory.push(memories.reduce((sum, { buffer }) => sum + buffer.byteLength, 0));
}
const files = readFile.mock.calls.map((call) => basename(`${call.arguments[0]}`));
parentPort.postMessage({ symbols, memory, loaded: files.filter((file) => file.endsWith(".wasm")) });
