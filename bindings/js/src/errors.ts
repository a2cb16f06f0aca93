/** What went wrong, for a program to act on. More may be added. */
export type ErrorCode =
  | "invalid_input"
  | "invalid_option"
  | "invalid_grid"
  | "invalid_content"
  | "unsupported_format"
  | "corrupt_file"
  | "too_large"
  | "locked"
  | "cannot_encode"
  | "cannot_draw"
  | "cannot_join"
  | "load_failed"
  | "crashed"
  | "camera_denied"
  | "camera_missing"
  | "camera_busy"
  | "camera_failed";

export interface QrmendError extends Error {
  code: ErrorCode;
}

export function coded(code: ErrorCode, error: Error): QrmendError {
  return Object.assign(error, { code });
}

export function wrongInput(message: string): QrmendError {
  return coded("invalid_input", new TypeError(message));
}

export function codeOf(error: unknown): unknown {
  return (error as Partial<QrmendError> | undefined)?.code;
}
