// The entry `qrmend/camera`.

import { type Background, background } from "./background.js";
import { coded, type QrmendError, wrongInput } from "./errors.js";
import type { Glimpse } from "./jobs.js";
import { closeStream, control, openStream, refuse, torchOf, type Zoom, zoomOf } from "./lens.js";
import { withText } from "./modules.js";
import { checkNames, type Names } from "./options.js";
import type { QrSymbol, ReadOptions, Region, Sighting } from "./types.js";

export type { Zoom };

export interface CameraDevice {
  id: string;
  /** Browsers leave it empty until a camera has been allowed. */
  label: string;
}

export interface CameraOptions
  extends Pick<ReadOptions, "strict" | "prefix" | "charset" | "families"> {
  /** `environment` for the one at the back, which is the default, `user`, or a device's `id`. */
  device?: string | undefined;
  region?: Region | undefined;
  /** Called after each frame that was searched, with the symbols that do not read yet. */
  onFrame?: ((unread: Sighting[], frame: ImageBitmap) => void) | undefined;
  /** Called if it stops by itself, as when it is unplugged. By default the error is reported as uncaught. */
  onError?: ((error: QrmendError) => void) | undefined;
}

/** Corners are in the frame's pixels. The frame is closed on return, so draw it to keep it. */
export type OnCode = (symbol: QrSymbol, frame: ImageBitmap) => void;

const NAMES: Names<CameraOptions> = {
  ...{ device: 0, region: 0, onFrame: 0, onError: 0 },
  ...{ strict: 0, prefix: 0, charset: 0, families: 0 },
};
const WHOLE: Region = { x: 0, y: 0, width: 1, height: 1 };
/** Milliseconds. A video that is not displayed does not announce its frames. */
const POLL = 100;

/**
 * Shows a camera in a video element, and calls back once for each code. It reads in a worker, and
 * passes over the frames that come meanwhile.
 */
export class Camera {
  readonly #video: HTMLVideoElement;
  readonly #onCode: OnCode;
  readonly #options: CameraOptions;
  readonly #reading: ReadOptions;
  #device: string;
  #region = WHOLE;
  #state: Camera["state"] = "stopped";
  /** Stands for the latest start. Whatever waits gives up once it is another. */
  #run: object | undefined;
  #started = Promise.resolve();
  #watching = Promise.resolve();
  #stream: Promise<MediaStream> | undefined;
  #track: MediaStreamTrack | undefined;
  #reader: Promise<Background> | undefined;
  /** What a pause kept from being told. */
  #untold: Glimpse | undefined;

  constructor(video: HTMLVideoElement, onCode: OnCode, options: CameraOptions = {}) {
    if (typeof video?.play !== "function") throw wrongInput("expected a video element");
    if (typeof onCode !== "function")
      throw wrongInput("expected a function to call with each code");
    checkNames(options, NAMES);
    const { device, region, onFrame, onError, ...reading } = options;
    this.#video = video;
    this.#onCode = onCode;
    this.#options = { onFrame, onError };
    this.#reading = reading;
    this.#device = device ?? "environment";
    this.region = region ?? WHOLE;
  }

  static async list(): Promise<CameraDevice[]> {
    const devices = (await globalThis.navigator?.mediaDevices?.enumerateDevices()) ?? [];
    const cameras = devices.filter((device) => device.kind === "videoinput");
    return cameras.map(({ deviceId, label }) => ({ id: deviceId, label }));
  }

  get state(): "stopped" | "starting" | "running" | "paused" {
    return this.#state;
  }

  /** Asks for the camera and starts to scan, or goes on after a pause. */
  start(): Promise<void> {
    if (!this.#run) this.#started = this.#start();
    return this.#started;
  }

  /** Holds the picture still. The camera stays on, and the codes so far stay reported. */
  pause(): void {
    if (!this.#run) return;
    [this.#run, this.#state] = [undefined, "paused"];
    this.#video.pause();
  }

  /** Switches the camera off, ends the worker, and forgets the codes. */
  stop(): void {
    [this.#run, this.#state] = [undefined, "stopped"];
    this.#close();
    this.#reader?.then((reader) => reader.end(), ignore);
    [this.#reader, this.#untold] = [undefined, undefined];
  }

  /** Lets the codes so far be reported again. */
  forget(): void {
    this.#reader?.then((reader) => reader.call("begin", this.#reading)).catch(ignore);
  }

  /** The part of each frame that is searched. */
  get region(): Region {
    return { ...this.#region };
  }

  set region({ x, y, width, height }: Region) {
    const fits = (from: number, size: number): boolean =>
      from >= 0 && size > 0 && from + size < 1.000001;
    if (!(fits(x, width) && fits(y, height))) {
      const message = "the region must be { x, y, width, height }, in fractions of the frame";
      throw coded("invalid_option", new RangeError(message));
    }
    this.#region = { x, y, width, height };
  }

  /** The camera that is on. */
  get device(): CameraDevice | null {
    if (!this.#track) return null;
    return { id: this.#track.getSettings().deviceId ?? "", label: this.#track.label };
  }

  /** Takes `environment`, `user` or a device's `id`. If it is paused, that opens at the next start. */
  async setDevice(device: string): Promise<void> {
    const wasOn = this.#run;
    [this.#device, this.#run] = [device, undefined];
    // Phones open only one at a time.
    this.#close();
    if (wasOn) await this.start();
  }

  /** Whether the torch is lit, or `null` if the camera that is on has none. */
  get torch(): boolean | null {
    return this.#track ? torchOf(this.#track) : null;
  }

  async setTorch(torch: boolean): Promise<void> {
    if (!this.#track || this.torch === null) throw lacking("torch");
    await control(this.#track, { torch });
  }

  /** `null` if the camera that is on has none. */
  get zoom(): Zoom | null {
    return this.#track ? zoomOf(this.#track) : null;
  }

  /** Goes as near to this value as the camera can. */
  async setZoom(value: number): Promise<void> {
    const { zoom } = this;
    if (!this.#track || !zoom) throw lacking("zoom");
    await control(this.#track, { zoom: Math.min(Math.max(value, zoom.min), zoom.max) });
  }

  async #start(): Promise<void> {
    const run = {};
    [this.#run, this.#state] = [run, "starting"];
    try {
      this.#stream ??= openStream(this.#device);
      this.#reader ??= this.#startReader();
      // The picture is shown while the module loads, whose failure is met below.
      const reading = this.#reader;
      reading.catch(ignore);
      const stream = await this.#stream;
      if (this.#run !== run) return;
      if (!this.#track) this.#show(stream);
      await this.#video.play().catch(refuse);
      const reader = await reading;
      if (this.#run !== run) return;
      this.#state = "running";
      // The last run may still have a frame in the worker.
      this.#watching = this.#watching.then(() => this.#watch(run, reader));
    } catch (error) {
      if (this.#run !== run) return;
      this.stop();
      throw error;
    }
  }

  async #startReader(): Promise<Background> {
    const reader = await background();
    await reader.call("begin", this.#reading).catch((error: unknown) => {
      reader.end();
      throw error;
    });
    return reader;
  }

  #show(stream: MediaStream): void {
    const [track] = stream.getVideoTracks();
    this.#track = track;
    track?.addEventListener("ended", () => {
      const error = coded("camera_failed", new Error("the camera was switched off or unplugged"));
      if (this.#track === track) this.#fail(error);
    });
    // Without these, an iPhone would play it full screen or not at all.
    Object.assign(this.#video, { muted: true, playsInline: true, srcObject: stream });
  }

  /** The browser's question cannot be taken back, so a camera that is allowed too late is closed then. */
  #close(): void {
    if (this.#track) this.#video.srcObject = null;
    this.#track?.stop();
    this.#stream?.then(closeStream, ignore);
    [this.#stream, this.#track] = [undefined, undefined];
  }

  async #watch(run: object, reader: Background): Promise<void> {
    const own = this.#reader;
    try {
      for (let time = -1; this.#run === run; ) {
        if (this.#untold) {
          this.#tell(this.#untold, run);
          continue;
        }
        // A frame that is merged twice adds nothing.
        await nextFrame(this.#video);
        if (this.#run !== run || this.#video.currentTime === time) continue;
        time = this.#video.currentTime;
        // There is none while a phone is being turned.
        const frame = await createImageBitmap(this.#video).catch(ignore);
        if (!frame) continue;
        const glimpse = await reader.call("push", frame, this.#region);
        const found = await withText(glimpse.found, this.#reading);
        if (this.#reader === own) this.#untold = { ...glimpse, found };
      }
    } catch (error) {
      if (this.#reader === own) this.#fail(error as QrmendError);
    }
  }

  /** Any callback may pause or stop it. */
  #tell({ found, unread, frame }: Glimpse, run: object): void {
    while (this.#run === run && found.length > 0) {
      guarded(() => this.#onCode(found.shift() as QrSymbol, frame));
    }
    if (this.#run === run) guarded(() => this.#options.onFrame?.(unread, frame));
    if (this.#untold && found.length > 0) return;
    this.#untold = undefined;
    frame.close();
  }

  #fail(error: QrmendError): void {
    this.stop();
    guarded(() => (this.#options.onError ?? reportError)(error));
  }
}

function nextFrame(video: HTMLVideoElement): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      clearTimeout(timer);
      video.cancelVideoFrameCallback?.(request);
      resolve();
    };
    const timer = setTimeout(done, POLL);
    const request = video.requestVideoFrameCallback?.(done);
  });
}

/** A fault in the caller's own code is reported as in any event listener, and scanning goes on. */
function guarded(callback: () => void): void {
  try {
    callback();
  } catch (error) {
    reportError(error);
  }
}

function lacking(what: string): QrmendError {
  return coded("camera_failed", new Error(`no camera with a ${what} is on`));
}

function ignore(): undefined {}
