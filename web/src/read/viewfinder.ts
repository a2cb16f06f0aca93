// The camera, over the whole screen.

import type { QrSymbol, Region, Sighting } from "qrmend";
import { Camera } from "qrmend/camera";
import { byId, count, filled, onClick, sentence } from "../dom.ts";
import { endDownload } from "../download.ts";
import { openInBrowser, type Photo } from "../files.ts";
import { textOf } from "../message.ts";
import { shownText } from "../unseen.ts";
import { type Finding, isComplete } from "./findings.ts";
import { readItems, type Task } from "./reading.ts";
import { outline } from "./stage.ts";

/** Milliseconds for which a hint or a read code's outline stays. */
const LINGER = 1500;

const dialog = byId<HTMLDialogElement>("viewfinder");
const video = byId<HTMLVideoElement>("video");
const zoom = byId<HTMLInputElement>("camera-zoom");
const camera = new Camera(video, onCode, { onFrame, onError: fail });

/** What the camera has shown since it was opened. */
interface Seen {
  read: { still: Promise<Photo>; frame: ImageBitmap; symbols: QrSymbol[] }[];
  /** The last frame with a symbol that did not read. */
  nearest?: OffscreenCanvas;
  failure?: unknown;
  hintUntil: number;
}

let seen: Seen = { read: [], hintUntil: 0 };

export function setUpViewfinder(): void {
  onClick("camera-close", () => dialog.close());
  onClick("camera-pause", () =>
    steer(() => (camera.state === "paused" ? camera.start() : camera.pause())),
  );
  onClick("camera-torch", () => steer(() => camera.setTorch(!camera.torch)));
  const devices = byId<HTMLSelectElement>("camera-device");
  devices.addEventListener("change", () =>
    steer(() => camera.setDevice(devices.value).then(camera.start.bind(camera))),
  );
  zoom.addEventListener("input", () => camera.setZoom(zoom.valueAsNumber).catch(complain));
  // What is off the screen is not what the user points at.
  const crop = (): void => {
    if (dialog.open && video.videoWidth > 0) camera.region = visibleRegion();
  };
  video.addEventListener("resize", crop);
  addEventListener("resize", crop);
}

/**
 * Watches until a whole message is read, or with "Keep scanning" until it is closed. Gives the frames
 * that read, or else the best that can be made of the last one that showed a symbol.
 */
export async function watch(task: Task): Promise<Finding[]> {
  const own: Seen = { read: [], hintUntil: 0 };
  seen = own;
  for (const id of ["camera-outlines", "camera-read", "camera-last"]) byId(id).replaceChildren();
  byId("camera-close").textContent = "Close";
  hint("Starting the camera…");
  dialog.showModal();
  task.signal.addEventListener("abort", () => seen === own && dialog.close());
  void steer(() => camera.start());
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  camera.stop();
  endDownload("lean");
  if (own.failure) task.notices.add(sentence(own.failure));
  if (own.read.length > 0 || !own.nearest) {
    return Promise.all(
      own.read.map(async ({ still, symbols }) => ({ photo: await still, symbols, unread: [] })),
    );
  }
  return readItems([await photoOf(own.nearest)], "", task);
}

function onCode(symbol: QrSymbol, frame: ImageBitmap): void {
  const latest = seen.read.at(-1);
  if (latest?.frame === frame) latest.symbols.push(symbol);
  else seen.read.push({ still: photoOf(copyOf(frame)), frame, symbols: [symbol] });
  const total = seen.read.reduce((sum, { symbols }) => sum + symbols.length, 0);
  byId("camera-close").textContent = `Done: ${count(total, "code")}`;
  byId("camera-last").replaceChildren(...shownText(textOf(symbol)));
  const mark = outline(symbol, "read");
  byId("camera-read").append(mark);
  setTimeout(() => mark.remove(), LINGER / 3);
  navigator.vibrate?.(40);
}

function onFrame(unread: Sighting[], frame: ImageBitmap): void {
  filled(byId("camera-overlay"), { viewBox: `0 0 ${frame.width} ${frame.height}` });
  byId("camera-outlines").replaceChildren(...unread.map((one) => outline(one, "unread")));
  const isWhole = isComplete(seen.read);
  if (isWhole && !byId<HTMLInputElement>("camera-continue").checked) {
    camera.pause();
    dialog.close();
  } else if (unread.length > 0) {
    if (seen.read.length === 0) seen.nearest = copyOf(frame, seen.nearest);
    const closer = `There is a code, but it is small. Go closer${camera.zoom ? ", or zoom in" : ""}.`;
    const isSmall = unread.every((one) => one.tooSmall);
    hint(
      isSmall ? closer : "There is a code. Tilt it slowly: the frames are being merged.",
      LINGER,
    );
  } else if (performance.now() > seen.hintUntil) {
    const next = isWhole
      ? "Point at the next code."
      : "That is part of a longer message. Show the next code.";
    hint(seen.read.length > 0 ? next : "Point at a code.");
  }
}

/** Does something to the camera, and then shows the controls that it has. */
async function steer(action: () => unknown): Promise<void> {
  try {
    const acting = action();
    showControls();
    await acting;
  } catch (error) {
    if (camera.state === "stopped") return fail(error);
    complain(error);
  }
  showControls();
  const devices = await Camera.list();
  const choice = byId<HTMLSelectElement>("camera-device");
  choice.replaceChildren(
    ...devices.map(({ id, label }, at) => new Option(label || `Camera ${at + 1}`, id)),
  );
  Object.assign(choice, { value: camera.device?.id ?? "", hidden: devices.length < 2 });
}

function showControls(): void {
  const { state, torch, zoom: range } = camera;
  const pause = state === "paused" ? "Resume" : "Pause";
  Object.assign(byId("camera-pause"), { textContent: pause, disabled: state === "starting" });
  Object.assign(byId("camera-torch"), { hidden: torch === null, ariaPressed: `${torch === true}` });
  byId("camera-zooming").hidden = !range;
  if (range)
    Object.assign(
      zoom,
      { min: range.min, max: range.max, step: range.step },
      { value: range.value },
    );
  if (state === "paused") hint("Paused.");
}

function fail(error: unknown): void {
  seen.failure = error;
  dialog.close();
}

function complain(error: unknown): void {
  hint(sentence(error), 2 * LINGER);
}

function hint(text: string, linger = 0): void {
  seen.hintUntil = performance.now() + linger;
  const status = byId("camera-hint");
  if (status.textContent !== text) status.textContent = text;
}

/** The video covers the screen, so two of its sides are cut off. */
function visibleRegion(): Region {
  const ratio = (video.clientWidth / video.clientHeight) * (video.videoHeight / video.videoWidth);
  const [width, height] = [Math.min(1, ratio), Math.min(1, 1 / ratio)];
  return { x: (1 - width) / 2, y: (1 - height) / 2, width, height };
}

function copyOf(frame: ImageBitmap, canvas = new OffscreenCanvas(1, 1)): OffscreenCanvas {
  Object.assign(canvas, { width: frame.width, height: frame.height });
  canvas.getContext("2d")?.drawImage(frame, 0, 0);
  return canvas;
}

async function photoOf(frame: OffscreenCanvas): Promise<Photo> {
  return openInBrowser(
    await frame.convertToBlob({ type: "image/jpeg", quality: 0.95 }),
    "the camera's picture",
  );
}
