// The clock. Going back restores a saved state and steps on from it, which gives the same bits.
import { Runtime } from "./runtime";

const STEPS_BETWEEN_SAVES = 60;
const MOST_SAVED_BYTES = 256e6;
const MILLISECONDS_A_FRAME = 30;

export class Playback {
  isPlaying = true;
  /** Hands on the scene. While there are any, it does not start over. */
  touches = 0;
  lastStep = 0;
  seconds = 1;
  private target = 0;
  private isSeeking = false;
  private isTouched = false;
  private saves: { step: number; state: Uint8Array }[] = [];

  constructor(private readonly runtime: Runtime) {}

  /** For a new blob, which catches up with the old one's time. */
  begin(): void {
    const { step, duration, isLive } = this.runtime.sceneFacts();
    const time = this.target * this.seconds;
    this.seconds = step;
    this.lastStep = Math.max(Math.round(duration / step), 1);
    this.touches = Number(isLive);
    this.saves = [{ step: 0, state: this.runtime.world.save() }];
    this.seek(Math.min(Math.round(time / step), isLive ? 0 : this.lastStep));
  }

  get step(): number {
    return Math.floor(this.target);
  }

  pauseAt(step: number): void {
    this.isPlaying = false;
    this.seek(Math.max(step, 0));
  }

  /** What the user does is not in the saved states, so it lasts until the clock goes back. */
  touch(): void {
    this.isPlaying = this.isTouched = true;
    this.saves = this.saves.filter((save) => save.step <= this.runtime.steps);
  }

  /** True if the world has moved. */
  tick(seconds: number): boolean {
    const wasSeeking = this.isSeeking, before = this.runtime.steps, start = performance.now();
    if (this.isPlaying && !this.isSeeking) this.target += Math.min(seconds, 0.1) / this.seconds;
    while (this.runtime.steps < this.step && performance.now() - start < MILLISECONDS_A_FRAME) {
      this.runtime.world.step();
      this.keep();
    }
    if (this.runtime.steps >= this.step) this.isSeeking = false;
    else if (!this.isSeeking) this.target = this.runtime.steps; // too heavy for real time
    if (this.isPlaying && !this.touches && !this.isTouched && this.step > this.lastStep) this.seek(0);
    return wasSeeking || this.runtime.steps !== before;
  }

  private seek(step: number): void {
    this.target = step;
    this.isSeeking = true;
    const save = this.saves.filter((each) => each.step <= step).pop()!;
    if (step < this.runtime.steps) this.isTouched = false;
    else if (this.isTouched || save.step <= this.runtime.steps) return;
    this.runtime.world.restore(save.state);
  }

  private keep(): void {
    const step = this.runtime.steps, last = this.saves[this.saves.length - 1];
    const hasRoom = last.state.length * this.saves.length < MOST_SAVED_BYTES;
    if (step >= last.step + STEPS_BETWEEN_SAVES && hasRoom && !this.isTouched && !this.touches) {
      this.saves.push({ step, state: this.runtime.world.save() });
    }
  }
}
