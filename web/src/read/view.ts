// The Read view: pictures, examples and the camera in; cards and outlines out.

import { button, byId, count, filled, html, onClick, sentence } from "../dom.ts";
import { EXAMPLES, type Example, photosOf, TORN } from "../examples.ts";
import { bitmapOf, openPhoto, type Photo, pick } from "../files.ts";
import { Remote } from "../remote.ts";
import { onView } from "../views.ts";
import { isBenchEmpty, openOnBench } from "../workbench/view.ts";
import { watch } from "./camera.ts";
import { cardsOf, closest, type Finding, isComplete, unexplained } from "./findings.ts";
import { showPhoto } from "./stage.ts";

const reader = new Remote();
let running: { controller: AbortController; isCamera: boolean } | undefined;
let shown: Finding | undefined;
/** The user's pictures that have not given a whole message, which the next ones will join. */
let pending: Photo[] = [];

type Job = (signal: AbortSignal, notices: string[]) => Promise<Finding[]>;

export function setUpReading(): void {
  onClick("try", () => readExample(TORN));
  onClick("choose", async () => readFiles(await pick("image/*", true)));
  onClick("camera", () => run((signal) => watch(reader, signal, tell), true));
  onClick("cancel", stop);
  onView((view) => {
    if (view !== "read" && running?.isCamera) stop();
    if (view === "workbench" && shown && isBenchEmpty()) {
      void openOnBench(shown.photo, shown.symbols[0] ?? shown.unread[0] ?? null);
    }
  });
  byId("examples").append(...EXAMPLES.map(exampleButton));
  void startOver();
}

export async function readFiles(files: File[]): Promise<void> {
  if (files.length === 0) return;
  await run(async (signal, notices) => {
    const photos = [...pending];
    for (const file of files) {
      await openPhoto(file, file.name).then(
        (photo) => photos.push(photo),
        (error) => notices.push(sentence(error)),
      );
    }
    return readPhotos(photos, signal);
  });
}

async function readExample(example: Example): Promise<void> {
  await run(async (signal) => readPhotos(await photosOf(example), signal));
  keep([]);
}

async function readPhotos(photos: Photo[], signal: AbortSignal): Promise<Finding[]> {
  const pass = async (effort: "normal" | "max", doing: string): Promise<Finding[]> => {
    const findings: Finding[] = [];
    signal.throwIfAborted();
    await reader.call("begin", effort);
    for (const [index, photo] of photos.entries()) {
      signal.throwIfAborted();
      tell(photos.length > 1 ? `${doing}: picture ${index + 1} of ${photos.length}…` : `${doing}…`);
      showPhoto(photo);
      findings.push({ photo, ...(await reader.call("add", bitmapOf(photo))) });
    }
    return findings;
  };
  const first = await pass("normal", "Reading");
  if (first.some((finding) => finding.symbols.length > 0)) return first;
  return pass("max", "Trying harder").catch((error: unknown) => {
    if (signal.aborted) return first;
    throw error;
  });
}

/** Runs one job at a time: a new one takes the place of the last. */
async function run(job: Job, isCamera = false): Promise<void> {
  stop();
  const own = { controller: new AbortController(), isCamera };
  const { signal } = own.controller;
  running = own;
  clear();
  tell(isCamera ? "Starting the camera…" : "Opening…");
  byId("cancel").textContent = isCamera ? "Stop" : "Cancel";
  byId("progress").hidden = false;
  byId("photo").scrollIntoView({ block: "nearest" });

  const notices: string[] = [];
  const findings = await job(signal, notices).catch((error: unknown) => {
    notices.push(signal.aborted ? "Cancelled." : sentence(error));
    return [];
  });
  const cards = await cardsOf(findings, startOver);
  if (running !== own) return;
  running = undefined;
  byId("progress").hidden = true;
  if (findings.length === 0) await startOver();
  else show(findings);
  const alerts = notices.map((notice) => html("p", { class: "notice" }, notice));
  byId("results").replaceChildren(...alerts, ...cards);
  // The button that started this may be gone, and the keyboard goes on from the answer.
  byId("results").focus({ preventScroll: true });
  byId("results").firstElementChild?.scrollIntoView({ block: "nearest" });
}

function show(findings: Finding[]): void {
  const symbols = findings.flatMap((finding) => finding.symbols);
  keep(isComplete(symbols) ? [] : findings.map((finding) => finding.photo));
  const thumbnails = findings.map((finding, index) => {
    const thumbnail = button("", () => select(finding));
    const label = `Show picture ${index + 1}, ${finding.photo.name}`;
    return filled(thumbnail, { "aria-label": label }, [finding.photo.image.cloneNode()]);
  });
  const select = (finding: Finding): void => {
    shown = finding;
    showPhoto(finding.photo, finding.symbols, unexplained(finding).slice(0, 1));
    for (const [index, thumbnail] of thumbnails.entries()) {
      filled(thumbnail, { "aria-pressed": `${findings[index] === finding}` });
    }
  };
  byId("thumbnails").replaceChildren(...(findings.length > 1 ? thumbnails : []));
  const first = findings.find((finding) => finding.symbols.length > 0) ?? closest(findings);
  if (first) select(first);
}

function keep(photos: Photo[]): void {
  pending = photos;
  byId("choose").textContent =
    photos.length > 0 ? `Add to ${count(photos.length, "picture")}` : "Choose pictures";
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
  shown = undefined;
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
