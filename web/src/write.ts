// The Write view.

import type { CheckedSymbol, EncodeOptions, Fields, Level, Security, Shape } from "qrmend";
import { openPhoto } from "./documents.ts";
import { byId, coalesced, count, html, onClick, sentence } from "./dom.ts";
import { bitmapOf, PICTURES, pick, save, TYPES } from "./files.ts";
import { helper } from "./remote.ts";
import { onView } from "./views.ts";

let logo: ImageBitmap | undefined;

export function setUpWriting(): void {
  byId("design").addEventListener("input", showForm);
  byId("design").addEventListener("input", redraw);
  byId("design").addEventListener("submit", (event) => event.preventDefault());
  onClick("logo-choose", async () => {
    const [file] = await pick(PICTURES);
    if (file) await useLogo(file);
  });
  onClick("logo-remove", () => useLogo(undefined));
  for (const format of ["png", "svg"] as const) {
    onClick(`save-${format}`, async () => save(await draw(format), "code", format));
  }
  onView((view) => view === "write" && redraw());
}

export async function useLogo(file: File | undefined): Promise<void> {
  logo = file && bitmapOf(await openPhoto(file));
  byId("logo-remove").hidden = !logo;
  byId("logo-size").hidden = !logo;
  await redraw();
}

function field(name: string): string {
  const fields = byId<HTMLFormElement>("design").elements;
  return (fields.namedItem(name) as HTMLInputElement | RadioNodeList).value;
}

/** What the form of the chosen kind holds. The library checks it. */
function message(): string | Fields {
  const values = <Name extends string>(...names: Name[]): Record<Name, string> =>
    Object.fromEntries(names.map((name) => [name, field(name)])) as Record<Name, string>;
  switch (field("kind")) {
    case "wifi": {
      const security = field("security") as Security;
      const password = security === "none" ? "" : field("password");
      const hidden = byId<HTMLInputElement>("hidden-network").checked;
      return { kind: "wifi", ssid: field("ssid"), password, security, hidden };
    }
    case "vcard":
      return {
        kind: "vcard",
        name: field("person"),
        ...values("organization", "title", "note"),
        phones: [field("phone")],
        emails: [field("email")],
        urls: [field("url")],
        address: ["street", "town", "region", "postcode", "country"].map(field),
      };
    case "transfer":
      return {
        kind: "transfer",
        ...values("payee", "iban", "bic", "amount", "reference", "remittance"),
      };
    default:
      return field("text");
  }
}

/** Shows the chosen kind's form, and tells whether anything has been typed in it. */
function showForm(): boolean {
  const forms = [...document.querySelectorAll<HTMLElement>("[data-kind]")];
  for (const form of forms) form.hidden = form.dataset.kind !== field("kind");
  // A payment's specification sets its level.
  byId("levels").hidden = field("kind") === "transfer";
  byId("password").hidden = field("security") === "none";
  const typed = forms
    .find((form) => !form.hidden)
    ?.querySelectorAll<HTMLInputElement>("textarea, [type=text]");
  return [...(typed ?? [])].some((input) => input.value !== "");
}

function draw(format: "png" | "svg"): Promise<string | Uint8Array<ArrayBuffer>> {
  const options: EncodeOptions<"png" | "svg"> = {
    format,
    scale: 16,
    level: ((!byId("levels").hidden && field("level")) || undefined) as Level | undefined,
    shape: field("shape") as Shape,
    finderShape: field("finderShape") as Shape,
    foreground: field("foreground"),
    background: field("background"),
    logo,
    logoSize: Number(field("logoSize")),
  };
  return helper.call("encode", message(), options);
}

const redraw = coalesced(async () => {
  let [png, verdict]: [Blob | undefined, HTMLElement] = [undefined, html("p")];
  try {
    if (!showForm()) throw new Error("type what the code should hold");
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
