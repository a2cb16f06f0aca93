// The Write view.

import type { CheckedSymbol, EncodeOptions, Level, Shape } from "qrmend";
import { byId, coalesced, count, html, onClick, sentence } from "./dom.ts";
import { bitmapOf, openPhoto, pick, save, TYPES } from "./files.ts";
import { helper } from "./remote.ts";
import { onView } from "./views.ts";

let logo: ImageBitmap | undefined;

export function setUpWriting(): void {
  byId("design").addEventListener("input", redraw);
  byId("design").addEventListener("submit", (event) => event.preventDefault());
  onClick("logo-choose", async () => {
    const [file] = await pick("image/*");
    if (file) await useLogo(file);
  });
  onClick("logo-remove", () => useLogo(undefined));
  for (const format of ["png", "svg"] as const) {
    onClick(`save-${format}`, async () => save(await draw(format), "code", format));
  }
  onView((view) => view === "write" && redraw());
}

export async function useLogo(file: File | undefined): Promise<void> {
  logo = file && bitmapOf(await openPhoto(file, file.name));
  byId("logo-remove").hidden = !logo;
  byId("logo-size").hidden = !logo;
  await redraw();
}

function field(name: string): string {
  const fields = byId<HTMLFormElement>("design").elements;
  return (fields.namedItem(name) as HTMLInputElement | RadioNodeList).value;
}

function draw(format: "png" | "svg"): Promise<string | Uint8Array<ArrayBuffer>> {
  const options: EncodeOptions<"png" | "svg"> = {
    format,
    scale: 16,
    level: (field("level") || undefined) as Level | undefined,
    shape: field("shape") as Shape,
    finderShape: field("finderShape") as Shape,
    foreground: field("foreground"),
    background: field("background"),
    logo,
    logoSize: Number(field("logoSize")),
  };
  return helper.call("encode", field("text"), options);
}

const redraw = coalesced(async () => {
  let [png, verdict]: [Blob | undefined, HTMLElement] = [undefined, html("p")];
  try {
    if (field("text") === "") throw new Error("type the text that the code should hold");
    png = new Blob([await draw("png")], { type: TYPES.png });
    const [symbol] = await helper.call("check", png);
    verdict = verdictOf(symbol);
  } catch (error) {
    verdict = html("p", { class: "notice" }, sentence(error));
  }
  const drawing = byId<HTMLImageElement>("drawing");
  URL.revokeObjectURL(drawing.src);
  if (png) drawing.src = URL.createObjectURL(png);
  drawing.hidden = !png;
  for (const id of ["save-png", "save-svg"]) byId<HTMLButtonElement>(id).disabled = !png;
  byId("scan-verdict").replaceChildren(verdict);
});

function verdictOf(symbol: CheckedSymbol | undefined): HTMLElement {
  const flaws = symbol?.flaws.map((flaw) => flaw.message) ?? [
    "even qrmend cannot read it; use darker ink on lighter paper",
  ];
  const [kind, title] = !symbol?.passes
    ? ["bad", "It will not scan reliably"]
    : flaws.length > 0
      ? ["warn", "It will scan, with care"]
      : ["good", "It will scan"];
  const facts =
    symbol &&
    `Version ${symbol.version}, level ${symbol.level}, contrast ${Math.round(100 * symbol.contrast)}%. ` +
      `Its weakest block can still correct ${count(Math.max(0, symbol.correction.left), "wrong byte")}.`;
  return html(
    "div",
    { class: "card stack" },
    html("h2", { class: `state ${kind}` }, title),
    flaws.length > 0 &&
      html("ul", { class: "advice" }, ...flaws.map((flaw) => html("li", {}, sentence(flaw)))),
    facts && html("p", { class: "quiet" }, facts),
  );
}
