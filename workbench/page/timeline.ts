import { byId, element } from "./dom.ts";
import { GUTTER, Lanes } from "./lanes.ts";
import { indexAt, Take } from "./take.ts";

const NARROWEST = 0.002;
/** Seconds of live sound that are in view. */
const LIVE_VIEW = 4;
/** Milliseconds between two pictures of a take that is still growing. */
const GROWING_PAUSE = 120;

/** The time line's view and cursor, by pointer, wheel and keys, and the registers as they were at the cursor. */
export class TimelineView {
  take = new Take();
  cursor = 0;
  private readonly frame = byId("timeline");
  private readonly canvas = byId<HTMLCanvasElement>("lanes");
  private lanes = new Lanes(this.canvas, this.take);
  /** Undefined while the view follows the take. */
  private zoomed: { from: number; to: number } | undefined;
  private live = false;
  private due = false;

  constructor() {
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.redraw());
    byId("zoom-in").onclick = (): void => this.zoom(0.5);
    byId("zoom-out").onclick = (): void => this.zoom(2);
    byId("zoom-all").onclick = (): void => this.zoom(Infinity);
    const { frame } = this;
    frame.onpointerdown = frame.onpointermove = (event): void => {
      if (event.buttons === 1) this.point(this.timeAt(event));
    };
    frame.addEventListener("wheel", (event) => this.turn(event), { passive: false });
    frame.onkeydown = (event): void => this.press(event);
  }

  begin(live: boolean): void {
    this.take = new Take();
    this.lanes = new Lanes(this.canvas, this.take);
    this.live = live;
    this.zoomed = undefined;
    this.cursor = 0;
    this.redraw();
  }

  grew(): void {
    this.redraw(GROWING_PAUSE);
  }

  /** Shows where the loudspeaker is. */
  playhead(time: number | undefined): void {
    this.place(byId("playhead"), time);
  }

  private get view(): { from: number; to: number } {
    const { seconds } = this.take;
    if (this.zoomed) return this.zoomed;
    return this.live
      ? { from: Math.max(0, seconds - LIVE_VIEW), to: Math.max(LIVE_VIEW, seconds) }
      : { from: 0, to: seconds || 1 };
  }

  private redraw(delay: number = 0): void {
    if (this.due) return;
    this.due = true;
    setTimeout(() => {
      this.due = false;
      this.lanes.draw(this.view.from, this.view.to);
      this.showCursor();
    }, delay);
  }

  private timeAt({ clientX }: MouseEvent): number {
    const { from, to } = this.view;
    const { left, width } = this.canvas.getBoundingClientRect();
    return from + ((clientX - left - GUTTER) / (width - GUTTER)) * (to - from);
  }

  private show(from: number, span: number): void {
    const start = Math.max(0, Math.min(from, this.take.seconds - span));
    this.zoomed = { from: start, to: start + span };
    this.redraw();
  }

  private zoom(factor: number, around: number = this.cursor): void {
    const { from, to } = this.view;
    const span = Math.max(NARROWEST, Math.min((to - from) * factor, this.take.seconds));
    this.show(around - ((around - from) * span) / (to - from), span);
  }

  private point(time: number): void {
    const { from, to } = this.view;
    this.cursor = Math.max(0, Math.min(time, this.take.seconds));
    if (this.cursor < from || this.cursor > to)
      this.show(from + this.cursor - (this.cursor < from ? from : to), to - from);
    this.showCursor();
  }

  private turn(event: WheelEvent): void {
    const { from, to } = this.view;
    event.preventDefault();
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY))
      this.show(from + (event.deltaX / 1000) * (to - from), to - from);
    else this.zoom(1.002 ** event.deltaY, this.timeAt(event));
  }

  private press(event: KeyboardEvent): void {
    const step = (this.view.to - this.view.from) / (event.shiftKey ? 10 : 100);
    const actions: Record<string, (() => void) | undefined> = {
      ArrowLeft: () => this.point(this.cursor - step),
      ArrowRight: () => this.point(this.cursor + step),
      Home: () => this.point(0),
      End: () => this.point(Infinity),
      ArrowUp: () => this.zoom(0.5),
      ArrowDown: () => this.zoom(2),
    };
    if (actions[event.key]) event.preventDefault();
    actions[event.key]?.();
  }

  private place(line: HTMLElement, time: number | undefined): void {
    const { from, to } = this.view;
    line.hidden = time === undefined || time < from || time > to;
    line.style.left = `${GUTTER + (((time ?? 0) - from) / (to - from)) * (this.canvas.clientWidth - GUTTER - 1)}px`;
  }

  private showCursor(): void {
    const { cursor, take, frame } = this;
    this.place(byId("cursor"), cursor);
    frame.ariaValueMax = take.seconds.toFixed(4);
    frame.ariaValueNow = cursor.toFixed(4);
    frame.ariaValueText = byId("time").textContent = `${cursor.toFixed(4)} s`;
    const cell = (name: string, value: string): HTMLElement =>
      element("div", {}, element("dt", {}, name), element("dd", {}, value));
    const registers = [...take.registers].sort().map(([name, marks]) => {
      const value = marks[indexAt(marks, cursor) - 1]?.value;
      return cell(name, value === undefined ? "··" : `$${value.toString(16).toUpperCase().padStart(2, "0")}`);
    });
    const level = take.levels[indexAt(take.levels, cursor) - 1]?.value ?? 0;
    byId("registers").replaceChildren(cell("buffered", `${level}`), ...registers);
  }
}
