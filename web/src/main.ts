import { byId, sentence } from "./dom.ts";
import { isText, openPhoto, textOf } from "./files.ts";
import { readFiles, setUpReading } from "./read/view.ts";
import { Cancelled } from "./remote.ts";
import { currentView, goTo, setUpViews } from "./views.ts";
import { openGrid, openOnBench, setUpWorkbench } from "./workbench/view.ts";
import { setUpWriting, useLogo } from "./write.ts";

/** Files that were dropped or pasted go to the view that is open. */
async function receive(files: File[]): Promise<void> {
  const [first] = files;
  if (!first) return;
  byId("trouble").hidden = true;
  if (isText(first)) return openGrid(await textOf(first));
  if (currentView() === "write") return useLogo(first);
  if (currentView() === "workbench" && files.length === 1) {
    return openOnBench(await openPhoto(first, first.name));
  }
  goTo("read");
  return readFiles(files);
}

function hasFiles(event: DragEvent): boolean {
  return event.dataTransfer?.types.includes("Files") ?? false;
}

addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", (event) => {
  if (!event.relatedTarget) document.body.classList.remove("dropping");
});
addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (!hasFiles(event)) return;
  event.preventDefault();
  return receive([...(event.dataTransfer?.files ?? [])]);
});
addEventListener("paste", ({ clipboardData, target }) => {
  // Spreadsheets and word processors offer a picture of the text as well.
  const isField = target instanceof HTMLTextAreaElement || target instanceof HTMLInputElement;
  if (isField && clipboardData?.types.includes("text/plain")) return;
  return receive([...(clipboardData?.files ?? [])]);
});

// Whatever a view does not explain itself is shown at the top.
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  if (event.reason instanceof Cancelled) return;
  const notice = Object.assign(byId("trouble"), { hidden: false });
  notice.textContent = sentence(event.reason);
  notice.scrollIntoView({ block: "nearest" });
});

setUpViews();
setUpReading();
setUpWorkbench();
setUpWriting();

// Where service workers are refused, the page still works online.
navigator.serviceWorker?.register("offline.js").catch(() => undefined);
