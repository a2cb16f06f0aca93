// The card that shows a message.

import type { Diagnosis, Message, QrSymbol, Unread } from "qrmend";
import { copyButton } from "./copy.ts";
import { button, count, html, sentence } from "./dom.ts";
import { contentOf, fieldsView } from "./fields.ts";
import { save } from "./files.ts";
import { helper } from "./remote.ts";
import { hasUnseen, shownText } from "./unseen.ts";

const FAMILIES = { qr: "QR", micro: "Micro QR", rmqr: "rMQR", model1: "QR Model 1" };

/** Binary data is given in hexadecimal. */
export function textOf({ text, bytes }: Message): string {
  return text ?? [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

export function messageCard(title: string, message: Message, ...more: Node[]): HTMLElement {
  const text = textOf(message);
  const link = message.text === null ? undefined : linkIn(message.text);
  const payload = html("div", { class: "payload", dir: "auto", tabindex: 0 }, ...shownText(text));
  const plain = html(
    "div",
    { class: "stack" },
    payload,
    html(
      "div",
      { class: "row" },
      copyButton(text, payload),
      link && linkButton(link),
      message.text === null &&
        button("Download the bytes", () => save(message.bytes, "message", "bin")),
    ),
  );
  // After the camera, the module that parses may still be on its way.
  void contentOf(message.text).then((content) => {
    if (!content) return;
    const folded = html("details", { class: "raw" }, html("summary", {}, "The text in the code"));
    plain.replaceWith(fieldsView(content), folded);
    folded.append(plain);
  });
  return html(
    "article",
    { class: "card stack" },
    html("h2", { class: "state good" }, title),
    plain,
    ...more,
  );
}

export function symbolCard(
  symbol: QrSymbol & Partial<Diagnosis>,
  note = "",
  ...buttons: Node[]
): HTMLElement {
  const { family, version, level, blocks = [], part, charset, charsetGuessed, text } = symbol;
  const rebuilt = blocks.reduce((sum, at) => sum + at.errors + at.erasures + at.known, 0);
  const facts = [
    note,
    `${FAMILIES[family]}, version ${version}, level ${level}.`,
    symbol.withinLimit === false &&
      `It was read past the standard's limit, on ${Math.floor(symbol.evidence ?? 0)} bits of evidence.`,
    part && `It is part ${part.index + 1} of ${part.total} of a longer message.`,
    charsetGuessed && charset !== "UTF-8" && `Its character set, ${charset}, is a guess.`,
    text === null && "It holds binary data, shown in hexadecimal.",
  ];
  const reprint = async (format: "png" | "svg"): Promise<void> => {
    const [drawing] = await helper.call("reprint", symbol.grid, format);
    if (drawing) save(drawing, "mended", format);
  };
  return messageCard(
    rebuilt > 0 ? `Read, after rebuilding ${count(rebuilt, "damaged byte")}` : "Read",
    symbol,
    html("p", { class: "quiet" }, facts.filter(Boolean).join(" ")),
    html(
      "div",
      { class: "row divided" },
      button("Reprint as PNG", () => reprint("png"), "link"),
      button("Reprint as SVG", () => reprint("svg"), "link"),
      ...buttons,
    ),
  );
}

/** The library's sentence on how far a read got, in this page's word for a codeword. */
export function progressOf({ message }: Unread): string {
  return sentence(message.replaceAll("codeword", "byte"));
}

function linkIn(text: string): URL | undefined {
  const whole = text.replace(/^[ \t\r\n]+|[ \t\r\n]+$/g, "");
  const isLink = /^https?:\/\/\S+$/i.test(whole) && !hasUnseen(whole) && URL.canParse(whole);
  return isLink ? new URL(whole) : undefined;
}

/** It names the host that the browser would really go to. */
function linkButton({ href, host }: URL): HTMLElement {
  const attributes = { class: "button", href, target: "_blank", rel: "noopener noreferrer" };
  return html("a", attributes, `Open ${host}`);
}
