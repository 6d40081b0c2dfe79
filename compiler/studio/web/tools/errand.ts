// What the tools for training and export show of a command that the server is running.
import { Child, button, element } from "../dom";
import { ErrandName, Link } from "../link";

export class ErrandView {
  private readonly bar = element("progress", { max: 1, ariaLabel: "Progress" });
  private readonly work = element("p", { className: "remark", id: "work" });

  constructor(private readonly link: Link, private readonly name: ErrandName) {}

  get isRunning(): boolean {
    return this.link.errands[this.name].state === "running";
  }

  /** Its progress and a way to stop it; or else what it last printed. */
  controls(): Child[] {
    const { state, log } = this.link.errands[this.name];
    if (this.isRunning) return [this.bar, this.work, button("Stop", () => this.link.send(this.name, { stop: true }))];
    return [!!log && element("pre", { className: state }, log.trim())];
  }

  /** In place, since a panel that is rebuilt closes its menus. */
  tick(): void {
    const { share, work } = this.link.errands[this.name];
    const text = work ? `${Math.round(100 * share)}% · ${work}` : "Starting";
    if (this.work.textContent === text) return;
    this.bar.value = share;
    this.work.textContent = text;
  }
}
