// Opening a camera, and what browsers' types do not know of it yet.

import { coded, type ErrorCode } from "./errors.js";

export interface Zoom {
  value: number;
  min: number;
  max: number;
  step: number;
}

export interface Controls {
  torch?: boolean;
  zoom?: number;
}

/** Small codes need the pixels. Asking for zoom too would take a permission of its own on a desktop. */
const SIZE = { width: { ideal: 1920 }, height: { ideal: 1080 } };

const REFUSALS: Record<string, [ErrorCode, string]> = {
  NotAllowedError: ["camera_denied", "the camera is not allowed; allow it in this site's settings"],
  NotFoundError: ["camera_missing", "no camera was found"],
  OverconstrainedError: ["camera_missing", "there is no such camera"],
  NotReadableError: ["camera_busy", "the camera is in use by another program"],
};

export async function openStream(device: string): Promise<MediaStream> {
  if (!globalThis.navigator?.mediaDevices) {
    throw coded("camera_missing", new Error("a camera works only in a page at an https address"));
  }
  const isFacing = device === "environment" || device === "user";
  const choice = isFacing ? { facingMode: device } : { deviceId: { exact: device } };
  return navigator.mediaDevices.getUserMedia({ video: { ...SIZE, ...choice } }).catch(refuse);
}

export function closeStream(stream: MediaStream): void {
  for (const track of stream.getTracks()) track.stop();
}

export function refuse(cause: Error): never {
  const other = ["camera_failed", `the camera did not start: ${cause.message}`] as const;
  const [code, message] = REFUSALS[cause.name] ?? other;
  throw coded(code, new Error(message, { cause }));
}

export function torchOf(track: MediaStreamTrack): boolean | null {
  // Chrome says `true`, and the standard a list of the values that it may take.
  const { torch } = (track.getCapabilities?.() ?? {}) as { torch?: boolean | boolean[] };
  return [torch].flat().includes(true) ? ((track.getSettings() as Controls).torch ?? false) : null;
}

export function zoomOf(track: MediaStreamTrack): Zoom | null {
  const { zoom } = (track.getCapabilities?.() ?? {}) as { zoom?: Partial<Zoom> };
  const { min = 1, max = 1, step = 0 } = zoom ?? {};
  const value = (track.getSettings() as Controls).zoom ?? min;
  return max > min ? { value, min, max, step: step || (max - min) / 100 } : null;
}

export async function control(track: MediaStreamTrack, controls: Controls): Promise<void> {
  const advanced = [controls as MediaTrackConstraintSet];
  await track.applyConstraints({ advanced }).catch((cause: Error) => {
    throw coded("camera_failed", new Error(`the camera refused: ${cause.message}`, { cause }));
  });
}
