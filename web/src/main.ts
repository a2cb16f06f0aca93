import { configure } from "qrmend";
import { isPdf, openPhoto } from "./documents.ts";
import { byId, sentence } from "./dom.ts";
import { showDownload } from "./download.ts";
import { isText, textOf } from "./files.ts";
import { readFiles, setUpReading } from "./read/view.ts";
import { Cancelled, fullModule } from "./remote.ts";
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
  if (currentView() === "workbench" && files.length === 1 && !(await isPdf(first))) {
    return openOnBench(await openPhoto(first));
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

configure({ onProgress: showDownload });
setUpViews();
setUpReading();
setUpWorkbench();
setUpWriting();

// The reader comes while the user looks for a picture, and only then the rest for offline use.
// Where service workers are refused, the page still works online.
fullModule()
  .then(() => navigator.serviceWorker?.register("offline.js"))
  .catch(() => undefined);
