// The Read view: pictures, examples and the camera in; cards and outlines out.

import { button, byId, count, filled, html, onClick, sentence } from "../dom.ts";
import { EXAMPLES, type Example, photosOf, TORN } from "../examples.ts";
import { PICTURES, pick } from "../files.ts";
import { reader } from "../remote.ts";
import { onView } from "../views.ts";
import { offerToBench } from "../workbench/view.ts";
import { type Actions, cardsOf } from "./cards.ts";
import {
  closest,
  type Finding,
  hasSymbols,
  isComplete,
  type Read,
  reconciled,
} from "./findings.ts";
import { type Item, itemsOf, readItems, type Task } from "./reading.ts";
import { showPhoto } from "./stage.ts";
import { setUpViewfinder, watch } from "./viewfinder.ts";

let running: { controller: AbortController; isCamera: boolean } | undefined;
/** The user's pictures that have not given a whole message, which the next ones will join. */
let pending: Item[] = [];

export function setUpReading(): void {
  onClick("try", () => readExample(TORN));
  onClick("choose", async () => readFiles(await pick(PICTURES, true)));
  onClick("camera", () => run(watch, { isCamera: true }));
  onClick("cancel", stop);
  onView((view) => view !== "read" && running?.isCamera && stop());
  setUpViewfinder();
  byId("examples").append(...EXAMPLES.map(exampleButton));
  void startOver();
}

export async function readFiles(files: File[]): Promise<void> {
  if (files.length === 0) return;
  await run(async (task) => readItems([...pending, ...(await itemsOf(files, task))], "", task));
}

function readExample(example: Example): Promise<void> {
  return run(async (task) => readItems(await photosOf(example), "", task), { isExample: true });
}

/** Runs one job at a time: a new one takes the place of the last. */
async function run(
  job: (task: Task) => Promise<Finding[]>,
  { isCamera = false, isExample = false, prefix = "" } = {},
): Promise<void> {
  stop();
  const own = { controller: new AbortController(), isCamera };
  const task = { signal: own.controller.signal, tell, notices: new Set<string>() };
  running = own;
  clear();
  tell("Opening…");
  byId("progress").hidden = false;
  byId("photo").scrollIntoView({ block: "nearest" });

  const findings = await job(task).then(reconciled, (error: unknown) => {
    task.notices.add(task.signal.aborted ? "Cancelled." : sentence(error));
    return [];
  });
  const photos = findings.map((finding) => finding.photo);
  const actions: Actions = {
    prefix,
    retry: (prefix) => run((task) => readItems(photos, prefix, task), { isExample, prefix }),
    point: (finding, symbols) => select(findings, finding, symbols),
    startOver,
  };
  const cards = await cardsOf(findings, actions);
  if (running !== own) return;
  running = undefined;
  byId("progress").hidden = true;
  if (findings.length === 0) await startOver();
  else show(findings);
  keep(isExample || isComplete(findings) ? [] : photos);
  const alerts = [...task.notices].map((notice) => html("p", { class: "notice" }, notice));
  byId("results").replaceChildren(...alerts, ...cards);
  // The button that started this may be gone, and the keyboard goes on from the answer.
  byId("results").focus({ preventScroll: true });
  const top = byId("results").firstElementChild;
  (top?.querySelector(".known, .apart") ?? top)?.scrollIntoView({ block: "nearest" });
}

function show(findings: Finding[]): void {
  const thumbnails = findings.map((finding, index) => {
    const thumbnail = button("", () => select(findings, finding));
    const label = `Show picture ${index + 1}, ${finding.photo.name}`;
    return filled(thumbnail, { "aria-label": label }, [finding.photo.image.cloneNode()]);
  });
  byId("thumbnails").replaceChildren(...(findings.length > 1 ? thumbnails : []));
  const first = findings.find((finding) => hasSymbols([finding])) ?? closest(findings);
  if (first) select(findings, first);
}

function select(findings: Finding[], finding: Finding, pointed: Read[] = []): void {
  const { photo, symbols, unread } = finding;
  showPhoto(photo, finding, pointed);
  offerToBench({ photo, symbol: pointed[0] ?? symbols[0] ?? unread[0] ?? null });
  for (const [index, thumbnail] of [...byId("thumbnails").children].entries()) {
    thumbnail.ariaPressed = `${findings[index] === finding}`;
  }
}

function keep(items: Item[]): void {
  pending = items;
  byId("choose").textContent =
    items.length > 0 ? `Add to ${count(items.length, "picture")}` : "Choose pictures";
}

async function startOver(): Promise<void> {
  clear();
  keep([]);
  const [photo] = await photosOf(TORN);
  if (running || !photo) return;
  showPhoto(photo);
  byId("try").hidden = false;
}

function clear(): void {
  offerToBench(undefined);
  byId("try").hidden = true;
  byId("results").replaceChildren();
  byId("thumbnails").replaceChildren();
}

function stop(): void {
  running?.controller.abort();
  reader.cancel();
}

function tell(state: string): void {
  const status = byId("progress-text");
  if (status.textContent !== state) status.textContent = state;
}

function exampleButton(example: Example): HTMLElement {
  const { title, about, urls } = example;
  return filled(
    button("", () => readExample(example)),
    {},
    [
      html("img", { src: urls[0], alt: "" }),
      html("b", {}, title),
      html("span", { class: "quiet" }, about),
    ],
  );
}
