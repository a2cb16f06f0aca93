// The names of options and fields. A misspelt one is refused, and the modules check the values.

import { coded } from "./errors.js";
import type { CheckOptions, EncodeOptions, Fields } from "./types.js";

/** The compiler sees to it that none is left out. */
export type Names<T> = Record<T extends unknown ? keyof T : never, 0>;

/** One list for all calls, so that one object may serve to write and to read. */
const OPTIONS: Names<CheckOptions | EncodeOptions> = {
  ...{ effort: 0, prefix: 0, corners: 0, charset: 0, families: 0, maxSymbols: 0 },
  ...{ pattern: 0, like: 0, maxMegapixels: 0, password: 0, strict: 0, timeout: 0, stop: 0 },
  ...{ format: 0, scale: 0, width: 0, dpi: 0, margin: 0, caption: 0, logo: 0, logoSize: 0 },
  ...{ foreground: 0, background: 0, finderColor: 0, shape: 0, finderShape: 0 },
  ...{ level: 0, family: 0, minVersion: 0, mask: 0, eci: 0, kanji: 0, gs1: 0 },
};

export const FIELDS: { [Kind in Fields["kind"]]: Names<Extract<Fields, { kind: Kind }>> } = {
  wifi: { kind: 0, ssid: 0, password: 0, security: 0, hidden: 0 },
  vcard: {
    ...{ kind: 0, name: 0, organization: 0, title: 0, note: 0 },
    ...{ phones: 0, emails: 0, urls: 0, address: 0 },
  },
  transfer: {
    kind: 0,
    payee: 0,
    iban: 0,
    bic: 0,
    amount: 0,
    purpose: 0,
    reference: 0,
    remittance: 0,
  },
};

export function checkNames(options: object, known: object = OPTIONS): void {
  for (const [name, value] of Object.entries(options ?? {})) {
    if (value === undefined || Object.hasOwn(known, name)) continue;
    const message = `unknown option ${name}; there are ${Object.keys(known).sort().join(", ")}`;
    throw coded("invalid_option", new TypeError(message));
  }
}
