import { button } from "./dom.ts";

/** Where the clipboard is refused, it selects what shows the text. */
export function copyButton(
  text: string,
  shown: Element,
  label = "Copy",
  kind = "primary",
): HTMLElement {
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      element.textContent = "Copied";
    } catch {
      shown.closest("details")?.setAttribute("open", "");
      getSelection()?.selectAllChildren(shown);
      element.textContent = "Selected: copy it now";
    }
    setTimeout(() => element.replaceChildren(label), 2000);
  };
  const element = button(label, copy, kind);
  return element;
}
