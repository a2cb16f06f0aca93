// The camera's frames, merged as they come.

import { byId } from "../dom.ts";
import { openPhoto, type Photo } from "../files.ts";
import type { Remote } from "../remote.ts";
import { type Finding, isComplete } from "./findings.ts";
import { showOverVideo } from "./stage.ts";

const REFUSALS: Record<string, string> = {
  NotAllowedError:
    "the camera is not allowed; allow it in this site's settings, or choose a picture",
  NotFoundError: "no camera was found; choose a picture instead",
  NotReadableError: "the camera is in use by another program",
};

async function openCamera(): Promise<MediaStream> {
  if (!navigator.mediaDevices) throw new Error("the camera works only on an https address");
  const video = { facingMode: "environment", width: { ideal: 1920 }, height: { ideal: 1080 } };
  return navigator.mediaDevices.getUserMedia({ video }).catch((error: DOMException) => {
    throw new Error(REFUSALS[error.name] ?? `the camera did not start: ${error.message}`);
  });
}

/** The browser's question cannot be taken back, so a camera that is allowed too late is closed. */
function cameraUntil(signal: AbortSignal): Promise<MediaStream> {
  const opening = openCamera();
  return new Promise((resolve, reject) => {
    opening.then(resolve, reject);
    signal.addEventListener("abort", () => {
      opening.then(close, reject);
      reject(signal.reason);
    });
  });
}

function close(stream: MediaStream): void {
  for (const track of stream.getTracks()) track.stop();
}

/**
 * Watches until a whole message is read, or the signal or the camera stops it. Gives the frames that
 * read, or else the last one that showed a symbol.
 */
export async function watch(
  reader: Remote,
  signal: AbortSignal,
  tell: (state: string) => void,
): Promise<Finding[]> {
  const video = byId<HTMLVideoElement>("video");
  const stream = await cameraUntil(signal);
  const read: Finding[] = [];
  let nearest: (Omit<Finding, "photo"> & { frame: OffscreenCanvas }) | undefined;
  try {
    signal.throwIfAborted();
    Object.assign(video, { srcObject: stream, hidden: false });
    showOverVideo(video, []);
    await Promise.all([video.play(), reader.call("begin", "normal")]);
    while (stream.active && !isComplete(read.flatMap((finding) => finding.symbols))) {
      await nextFrame(video, signal);
      const frame = new OffscreenCanvas(video.videoWidth, video.videoHeight);
      frame.getContext("2d")?.drawImage(video, 0, 0);
      const bitmap = await createImageBitmap(frame);
      signal.throwIfAborted();
      const report = await reader.call("add", bitmap);
      showOverVideo(video, report.unread);
      if (report.symbols.length > 0) read.push({ ...report, photo: await still(frame) });
      else if (report.unread.length > 0) nearest = { ...report, frame };
      tell(hint(read.length > 0, report.unread.length > 0));
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    close(stream);
    if (video.srcObject === stream) Object.assign(video, { srcObject: null, hidden: true });
  }
  return read.length > 0 || !nearest ? read : [{ ...nearest, photo: await still(nearest.frame) }];
}

function hint(hasParts: boolean, seesCode: boolean): string {
  if (seesCode) return "There is a code. Tilt it slowly: the frames are being merged.";
  return hasParts ? "That is part of a longer message. Show the next code." : "Point at a code.";
}

/** A frame that is merged twice adds nothing. The timeout is for a camera that has stalled. */
function nextFrame(video: HTMLVideoElement, signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve) => {
    video.requestVideoFrameCallback?.(resolve);
    setTimeout(resolve, signal.aborted ? 0 : 200);
  });
}

async function still(frame: OffscreenCanvas): Promise<Photo> {
  return openPhoto(await frame.convertToBlob({ type: "image/jpeg", quality: 0.95 }), "Camera");
}
