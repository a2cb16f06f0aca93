// Importing this gives a `BarcodeDetector` to the browsers that lack one.

import { BarcodeDetector as Own } from "./barcode-detector.js";

declare global {
  var BarcodeDetector: typeof Own;
  interface BarcodeDetector extends Pick<Own, "detect"> {}
}

globalThis.BarcodeDetector ??= Own;
