// The card that shows a message.

import type { ExaminedSymbol, Message, Unread } from "qrmend";
import { button, count, html, sentence } from "./dom.ts";
import { save } from "./files.ts";
import { helper } from "./remote.ts";

const FAMILIES = { qr: "QR", micro: "Micro QR", rmqr: "rMQR", model1: "QR Model 1" };

/** Control characters, and those that reorder or hide text, by which a link could pass for another. */
const UNSEEN = /((?![\t\n\r])[\p{Cc}\u200b\u202a-\u202e\u2066-\u2069\ufeff])/u;

export function messageCard(title: string, message: Message, ...more: Node[]): HTMLElement {
  const hex = [...message.bytes].map((byte) => byte.toString(16).padStart(2, "0")).join(" ");
  const text = message.text ?? hex;
  const shown = text.split(UNSEEN).map((piece, index) => (index % 2 ? codePoint(piece) : piece));
  const link = message.text === null ? undefined : linkIn(message.text);
  return html(
    "article",
    { class: "card stack" },
    html("h2", { class: "state good" }, title),
    html("div", { class: "payload", dir: "auto", tabindex: 0 }, ...shown),
    html(
      "div",
      { class: "row" },
      copyButton(text),
      link && linkButton(link),
      message.text === null &&
        button("Download the bytes", () => save(message.bytes, "message", "bin")),
    ),
    ...more,
  );
}

export function symbolCard(symbol: ExaminedSymbol, note = "", ...buttons: Node[]): HTMLElement {
  const { family, version, level, blocks, part, charset, charsetGuessed, text } = symbol;
  const rebuilt = blocks.reduce((sum, at) => sum + at.errors + at.erasures + at.known, 0);
  const facts = [
    note,
    `${FAMILIES[family]}, version ${version}, level ${level}.`,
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

function codePoint(character: string): HTMLElement {
  const digits = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  return html("mark", {}, `U+${digits}`);
}

function linkIn(text: string): URL | undefined {
  const whole = text.trim();
  const isLink = /^https?:\/\/\S+$/i.test(whole) && !UNSEEN.test(whole) && URL.canParse(whole);
  return isLink ? new URL(whole) : undefined;
}

/** It names the host that the browser would really go to. */
function linkButton({ href, host }: URL): HTMLElement {
  const attributes = { class: "button", href, target: "_blank", rel: "noopener noreferrer" };
  return html("a", attributes, `Open ${host}`);
}

function copyButton(text: string): HTMLElement {
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      element.textContent = "Copied";
    } catch {
      const payload = element.closest("article")?.querySelector(".payload");
      if (payload) getSelection()?.selectAllChildren(payload);
      element.textContent = "Selected: copy it now";
    }
    setTimeout(() => element.replaceChildren("Copy"), 2000);
  };
  const element = button("Copy", copy, "primary");
  return element;
}
