// What the matcher needs to know of the script in the page. The script itself describes a capture in full.

export interface CapturedSheet {
  url?: string;
  /** Null if the page may not read it. */
  text: string | null;
}

export interface Capture {
  url: string;
  sheets: CapturedSheet[];
  frames: Capture[];
  pixels?: { node: number; pairs: unknown[] }[];
}

/** A node of a capture, or of the frame to which these indexes lead. */
export interface PixelTarget {
  frame: number[];
  node: number;
}

export interface Clip {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type PixelStep =
  | { clip: Clip; scroll: { x: number; y: number } }
  | { clip?: undefined; pixels: (PixelTarget & { pairs: unknown[] })[] };

export interface PageScript {
  settle(options: { quietMs: number; timeoutMs: number }): Promise<{ settled: boolean; cause?: string }>;
  capture(root?: unknown): Promise<Capture>;
  preparePixels(targets: PixelTarget[]): Promise<PixelStep>;
  readPixels(base64: string): Promise<PixelStep>;
}
