// Moves the vocal tract through segments, a frame at a time.
import { kMiddleC } from "../../constants.ts";
import type { Edge, Segment } from "./segments.ts";
import { B1, isPlosive } from "./sounds.ts";
import { Controls, FRAME_SAMPLES, SPEECH_RATE, VocalTract } from "./vocal-tract.ts";
import { type Attributes, nearestSupported, type SpeechVoice } from "./voices.ts";

export const FRAME_MILLISECONDS = (1000 * FRAME_SAMPLES) / SPEECH_RATE;

const MIDDLE_C_HERTZ = 261.625;
/** The width of F1 while the glottis stands open. */
const BREATHY_B1 = 300;

/** How much of the way to its goal a control moves in a frame. */
const EASING = { shape: 0.6, voicing: 0.35, aspiration: 0.4, frication: 0.3, pitch: 0.2, volume: 0.5 };

function eased(value: number, goal: number, easing: number): number {
  return Math.abs(goal - value) < 1e-5 ? goal : value + (goal - value) * easing;
}

/** How strongly an edge still bends the formants at `distance` from it. */
function gripOf({ reach }: Edge, distance: number, length: number): number {
  const left = reach > 0 ? Math.max(0, 1 - distance / Math.min(reach, length)) : 0;
  return left * Math.sqrt(left);
}

export class Articulator {
  private readonly tract: VocalTract;
  private readonly controls = new Controls();
  private pitch = 0;

  constructor(readonly voice: SpeechVoice) {
    this.tract = new VocalTract(voice);
  }

  /** Writes the frame that lies `time` milliseconds into `segment`. */
  render(segment: Segment, time: number, attributes: Attributes, out: Uint8Array, offset: number): void {
    // A mouth at rest starts in position.
    const resting = this.controls.voicing + this.controls.aspiration < 0.002;
    this.moveFormants(segment, time, resting);
    this.movePitch(segment, time, attributes, resting);
    this.moveSources(segment, time);
    this.controls.volume = eased(this.controls.volume, attributes.volm, resting ? 1 : EASING.volume);
    this.tract.render(this.controls, out, offset);
  }

  private moveFormants(segment: Segment, time: number, resting: boolean): void {
    const { first, last, entry, exit, milliseconds, acoustics, lag } = segment;
    if (segment.phoneme === "%") return;
    const { shape } = this.controls;
    const glide = Math.max(0, (time / milliseconds - acoustics.hold) / (1 - acoustics.hold));
    const blend = glide * glide * (3 - 2 * glide);
    const entering = gripOf(entry, time, milliseconds);
    const leaving = gripOf(exit, milliseconds - time, milliseconds);
    for (let track = 0; track < shape.length; track++) {
      const goal =
        first[track] +
        blend * (last[track] - first[track]) +
        entering * (entry.shape[track] - first[track]) +
        leaving * (exit.shape[track] - last[track]);
      shape[track] = eased(shape[track], track === B1 && time < lag ? BREATHY_B1 : goal, resting ? 1 : EASING.shape);
    }
  }

  private movePitch(segment: Segment, time: number, { pbas, pmod }: Attributes, resting: boolean): void {
    if (segment.phoneme === "%") return;
    const { pitch } = segment;
    const place = ((pitch.length - 1) * time) / segment.milliseconds;
    const step = Math.min(Math.floor(place), pitch.length - 2);
    const height = pitch[step] + (place - step) * (pitch[step + 1] - pitch[step]);
    this.pitch = eased(this.pitch, nearestSupported("pbas", pbas + pmod * height), resting ? 1 : EASING.pitch);
    this.controls.hertz = MIDDLE_C_HERTZ * Math.exp(((this.pitch - kMiddleC) * Math.LN2) / 12);
  }

  private moveSources(segment: Segment, time: number): void {
    const { acoustics, milliseconds, release, lag, voicing } = segment;
    const { controls } = this;
    const part = time / milliseconds;
    const voiced = time < lag ? 0 : voicing[0] + part * part * (voicing[1] - voicing[0]);
    controls.voicing = eased(controls.voicing, voiced, EASING.voicing);
    controls.tilt = eased(controls.tilt, acoustics.tilt, EASING.shape);

    // A burst is there at once and dies away; a fricative swells and ebbs.
    const stop = acoustics.manner === "stop";
    const burst = time < release ? 0 : Math.exp((release - time) / (1.3 * acoustics.burst));
    const envelope = segment.noise * (stop ? burst : Math.min(1, 0.4 + 3 * part, 0.5 + 4 * (1 - part)));
    const breath = lag > 0 ? Number(time < lag) : envelope;
    controls.aspiration = eased(controls.aspiration, breath * segment.aspiration, EASING.aspiration);
    const easing = isPlosive(acoustics) ? 0.9 : acoustics.manner === "fricative" ? EASING.frication : 0.5;
    for (let band = 0; band < controls.frication.length; band++) {
      controls.frication[band] = eased(controls.frication[band], envelope * acoustics.frication[band], easing);
    }
  }
}
