import { GLYPH_HEIGHT, glyphs } from "./font.ts";

/** `0xRRGGBB`. */
export type Colour = number;

export const PAPER: Colour = 0xffffff;
export const INK: Colour = 0x22252b;
export const GREY: Colour = 0x6b7280;
export const GRID: Colour = 0xe3e6eb;
export const BLUE: Colour = 0x2563b8;
export const PALE_BLUE: Colour = 0x86b0e8;
export const GREEN: Colour = 0x1d8a5b;
export const ORANGE: Colour = 0xd9822b;
export const RED: Colour = 0xd62f2f;

export interface TextStyle {
  colour?: Colour;
  align?: "left" | "centre" | "right";
  /** Pixels for each dot of the font. */
  scale?: number;
}

/** The colour that lies `share` of the way from one to another. */
export function blend(from: Colour, to: Colour, share: number): Colour {
  const part = (shift: number): number =>
    Math.round(((from >> shift) & 0xff) * (1 - share) + ((to >> shift) & 0xff) * share) << shift;
  return part(16) | part(8) | part(0);
}

export function textWidth(text: string, scale: number = 2): number {
  return scale * glyphs(text).reduce((sum, shape) => sum + shape.width + 1, -1);
}

/** An RGBA picture. Drawing outside it is ignored. */
export class Canvas {
  readonly pixels: Uint8Array;
  private readonly view: DataView;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.pixels = new Uint8Array(width * height * 4);
    this.view = new DataView(this.pixels.buffer);
    this.fill(0, 0, width, height, PAPER);
  }

  fill(x: number, y: number, width: number, height: number, colour: Colour): void {
    const left = Math.max(0, Math.round(x));
    const right = Math.min(this.width, Math.round(x + width));
    const bottom = Math.min(this.height, Math.round(y + height));
    for (let row = Math.max(0, Math.round(y)); row < bottom; row++) {
      for (let column = left; column < right; column++) {
        this.view.setInt32((row * this.width + column) * 4, (colour << 8) | 0xff);
      }
    }
  }

  /** Writes a line whose capitals are centred on `y`, and returns its width. */
  text(text: string, x: number, y: number, { colour = INK, align = "left", scale = 2 }: TextStyle = {}): number {
    const shapes = glyphs(text);
    const width = textWidth(text, scale);
    const top = Math.round(y - (scale * (GLYPH_HEIGHT - 2)) / 2);
    let left = Math.round(x - width * { left: 0, centre: 0.5, right: 1 }[align]);
    for (const shape of shapes) {
      for (const [row, dots] of shape.rows.entries()) {
        for (let column = 0; column < shape.width; column++) {
          if (dots[column] === "#") this.fill(left + column * scale, top + row * scale, scale, scale, colour);
        }
      }
      left += scale * (shape.width + 1);
    }
    return width;
  }
}
