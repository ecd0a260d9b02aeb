// The page's one Python. Requests wait in a queue, and are answered one at a time.

const SILENCE = 120_000; // Milliseconds with no sign of life, after which a start is given up.

export class Python extends EventTarget {
  state = "idle"; // Then "loading", and "ready" or "asleep". It says "change" when that changes.
  share = 0; // Of its files, that have arrived.
  starts = 0; // A board that was made in an earlier start must be made again.
  queue = [];

  constructor(settings) {
    super();
    this.firstWorker = settings.firstWorker; // If boot.js has started one already.
    this.bytes = settings.bytes;
  }

  start() {
    this.starts += 1;
    this.become("loading");
    try {
      this.worker = (this.starts === 1 && this.firstWorker) || tspkitWorker();
    } catch (error) {
      return this.broke(error.message);
    }
    const { worker } = this;
    const listen = (event) => {
      if (worker !== this.worker) return; // It has been stopped.
      if (event.type === "message") this.hear(event.data);
      else this.broke(event.message ?? "its worker could not be loaded");
    };
    worker.onmessage = worker.onerror = listen;
    this.expectASign();
    worker.heard.forEach(listen);
  }

  expectASign() {
    clearTimeout(this.watchdog);
    this.watchdog = setTimeout(() => this.broke("it stopped loading"), SILENCE);
  }

  become(state) {
    this.state = state;
    this.dispatchEvent(new Event("change"));
  }

  hear({ arrived, reply, broken }) {
    if (broken) return this.broke(broken);
    if (arrived) {
      this.share = Math.min(1, arrived / this.bytes);
      this.expectASign();
      return this.become("loading");
    }
    clearTimeout(this.watchdog);
    if (this.state === "loading") this.become("ready");
    else this.finish(JSON.parse(reply));
    this.next();
  }

  // `request` may be a function, which is called when its turn comes. The promise has a `stop`.
  ask(request) {
    const job = { request };
    const promise = new Promise((resolve) => (job.resolve = resolve));
    if (this.state === "asleep") job.resolve({ fault: this.why });
    else this.queue.push(job);
    this.next();
    return Object.assign(promise, { stop: () => this.stop(job) });
  }

  next() {
    if (this.state !== "ready" || this.running || !this.queue.length) return;
    this.running = this.queue.shift();
    const { request } = this.running;
    this.worker.postMessage(typeof request === "function" ? request() : request);
  }

  finish(reply) {
    const job = this.running;
    this.running = null;
    job?.resolve(reply);
  }

  // A plain web host gives us no way to interrupt running code, except to end its worker.
  stop(job) {
    if (job === this.running) return this.startAgain({ stopped: true });
    this.queue = this.queue.filter((other) => other !== job);
    job.resolve({ stopped: true });
  }

  startAgain(reply) {
    this.worker.terminate();
    this.finish(reply);
    this.start();
  }

  broke(cause) {
    clearTimeout(this.watchdog);
    if (this.state === "ready") return this.startAgain({ fault: `Python had to start again: ${cause}` });
    this.worker?.terminate();
    this.worker = null;
    this.why = `Editing and exercises are asleep, because Python could not start (${cause}). You can still read and step. Reload the page to try again.`;
    for (const job of this.queue.splice(0)) job.resolve({ fault: this.why });
    this.become("asleep");
  }

  // What to tell a reader who is waiting.
  get progress() {
    if (this.state === "asleep") return this.why;
    if (this.state === "ready") return "";
    return this.share < 1 ? `Fetching Python: ${Math.floor(this.share * 100)}%.` : "Starting Python.";
  }
}
