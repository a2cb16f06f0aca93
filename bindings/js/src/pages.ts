import { coded, codeOf, wrongInput } from "./errors.js";
import { open } from "./files.js";
import { sourceOf } from "./input.js";
import { checkNames } from "./options.js";
import type { FileBytes, PageReport, ReadOptions } from "./types.js";

/** Like `examine`, a page at a time. If a page fails, the others come first and then its error. */
export async function* examinePages(
  file: FileBytes,
  options: ReadOptions = {},
): AsyncGenerator<PageReport, void> {
  checkNames(options);
  const source = await sourceOf(file);
  if (!("file" in source)) throw wrongInput("expected a file's bytes or a Blob");
  const { engine, pages } = await open(source.file, options);
  const readings = engine.run(() => pages.readings(engine.reader(options)));
  const { generation } = engine;
  const failures: unknown[] = [];
  let current: object | undefined;
  try {
    while (generation === engine.generation) {
      try {
        const next = engine.search<{ report?: object }>(options, () => ({
          report: readings.nextReport(),
        }));
        current = next.report && { ...next.report, cutShort: next.cutShort };
      } catch (error) {
        // Only a page's own failure leaves the others worth reading.
        if (!codeOf(error) || codeOf(error) === "invalid_option") throw error;
        failures.push(error);
        continue;
      }
      const report = current as PageReport | undefined;
      if (!report) break;
      const picture = (): ReturnType<PageReport["picture"]> => {
        if (current === report) return engine.run(() => readings.pixels()) as never;
        throw coded("invalid_input", new Error("a page's picture is gone once the next is read"));
      };
      yield { ...report, picture };
    }
    if (current) failures.push(coded("crashed", new Error("the module was started afresh")));
    if (failures.length > 0) throw failures[0];
  } finally {
    current = undefined;
    if (generation === engine.generation) readings.free();
  }
}
