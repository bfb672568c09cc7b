import { type AudioNews, type AudioOrder, RATE, type SoundBlock } from "../protocol.ts";

export type PlayPosition = Extract<AudioNews, { played: number }>;

/** The loudspeaker and the microphone. A browser allows sound only after a click or a key, so it starts at the first. */
export class Audio {
  private node: Promise<AudioWorkletNode> | undefined;
  private onCaptured: (samples: Float32Array) => void = () => {};

  constructor(private readonly onPosition: (position: PlayPosition) => void) {}

  /** The end of a line to the loudspeaker, for a worker to write to. */
  feed(live: boolean): MessagePort {
    const { port1, port2 } = new MessageChannel();
    void this.order({ feed: port1, live }, [port1]);
    return port2;
  }

  replay(block: SoundBlock): void {
    void this.order({ replay: block });
  }

  silence(): void {
    if (this.node) void this.order({ feed: null, live: false });
  }

  /** Listens to the microphone for as long as `goOn`, which is told the seconds so far. */
  async capture(goOn: (seconds: number) => boolean): Promise<Float32Array> {
    const node = await this.started();
    const raw = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
    const stream = await navigator.mediaDevices.getUserMedia({ audio: raw });
    const source = (node.context as AudioContext).createMediaStreamSource(stream);
    const heard: number[] = [];
    source.connect(node);
    await this.order({ capture: true });
    await new Promise<void>((resolve) => {
      this.onCaptured = (samples): void => {
        heard.push(...samples);
        if (!goOn(heard.length / RATE)) resolve();
      };
    });
    this.onCaptured = (): void => {};
    await this.order({ capture: false });
    source.disconnect();
    for (const track of stream.getTracks()) track.stop();
    return Float32Array.from(heard);
  }

  private async order(order: AudioOrder, transfer: Transferable[] = []): Promise<void> {
    (await this.started()).port.postMessage(order, transfer);
  }

  private started(): Promise<AudioWorkletNode> {
    this.node ??= this.start();
    return this.node;
  }

  private async start(): Promise<AudioWorkletNode> {
    const context = new AudioContext({ sampleRate: RATE });
    if (!context.audioWorklet) throw new Error("a browser plays this page's sound only from localhost or over HTTPS");
    // A file that is dropped is no gesture, so the context may have to wait for one.
    for (const type of ["pointerup", "keydown"]) addEventListener(type, () => void context.resume());
    await context.audioWorklet.addModule("worklet.js");
    const node = new AudioWorkletNode(context, "jack", { outputChannelCount: [2] });
    node.port.onmessage = ({ data }: MessageEvent<AudioNews>): void =>
      "captured" in data ? this.onCaptured(data.captured) : this.onPosition(data);
    node.connect(context.destination);
    return node;
  }
}
