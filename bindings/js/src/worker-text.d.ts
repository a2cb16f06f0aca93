/** The bundled worker's source, which `scripts/bundle.mjs` writes. */
declare const text: string;
export default text;
