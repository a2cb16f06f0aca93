// Importing this gives a `BarcodeDetector` to the browsers that lack one.

import { BarcodeDetector } from "./barcode-detector.js";

(globalThis as { BarcodeDetector?: unknown }).BarcodeDetector ??= BarcodeDetector;
