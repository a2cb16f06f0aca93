// A network's, contact's or payment's fields, as the library parsed them.

import type { Content } from "qrmend";
import { copyButton } from "./copy.ts";
import { html, sentence } from "./dom.ts";
import { helper } from "./remote.ts";
import { shownText, spelledOut } from "./unseen.ts";

const SECURITIES = { wpa: "WPA or WPA2", wpa3: "WPA3", wep: "WEP", none: "None: anyone can join" };

/** An exact one is to be copied, letter for letter. */
type Field = [label: string, value: string, isExact?: boolean];

/** Whatever keeps the library from answering, the text itself can still be shown. */
export function contentOf(text: string | null): Promise<Content | null> {
  return helper.call("parseContent", text).catch(() => null);
}

export function headlineOf(content: Content): string {
  if (content.kind === "network") return `Wi-Fi: ${content.ssid}`;
  if (content.kind === "contact") return `Contact: ${content.name || content.organization}`;
  return `Payment to ${content.payee}`;
}

export function fieldsView(content: Content): HTMLElement {
  const rows = fieldsOf(content).flatMap(([label, value, isExact]) => {
    if (value === "") return [];
    const shown = html(
      "span",
      { dir: "auto" },
      ...(isExact ? spelledOut(value) : shownText(value)),
    );
    const copy = isExact && copyButton(value, shown, "Copy", "link");
    if (copy) copy.ariaLabel = `Copy ${label}`;
    return [
      html("dt", {}, ...spelledOut(label)),
      html("dd", { class: isExact ? "exact" : "" }, shown, copy),
    ];
  });
  const fault = content.kind === "payment" && content.ibanFault;
  return html(
    "div",
    { class: "stack" },
    html("dl", { class: "fields" }, ...rows),
    fault && html("p", { class: "notice bad" }, sentence(fault)),
  );
}

function fieldsOf(content: Content): Field[] {
  const each = (label: string, values: string[], isExact = true): Field[] =>
    values.map((value) => [label, value, isExact]);
  switch (content.kind) {
    case "network":
      return [
        ["Wi-Fi network", content.ssid, true],
        ["Password", content.password, true],
        ["Security", content.security ? SECURITIES[content.security] : ""],
        ["Hidden", content.hidden ? "Yes" : ""],
        ...content.other.map(([key, value]): Field => [key === "T" ? "Security" : key, value]),
      ];
    case "contact":
      return [
        ["Name", content.name],
        ["Organisation", content.organization],
        ["Job title", content.title],
        ...each("Phone", content.phones),
        ...each("Email", content.emails),
        ...each("Website", content.urls),
        ...each("Address", content.addresses, false),
        ["Note", content.note],
        ...content.other,
      ];
    case "payment":
      return [
        ["Pay to", content.payee, true],
        ["IBAN", content.iban, true],
        ["BIC", content.bic, true],
        ["Amount in euros", content.amount, true],
        ["Reference", content.reference, true],
        ["Message", content.remittance, true],
        ["Purpose", content.purpose],
        ["Note", content.note],
      ];
  }
}
