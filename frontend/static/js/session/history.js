/** All that is known of one session. Messages may repeat or come out of order; each thing is kept by its number. */

/** @typedef {{number: number, t: number, kind: string, text: string, data: Record<string, any>}} SessionEvent */
/** @typedef {{quality: string, state: string, mdf_hz: ?number, lower_hz: ?number, upper_hz: ?number,
 *   drop_percent: ?number}} MuscleWindow */
/** @typedef {{number: number, t: number, muscles: MuscleWindow[]}} SessionWindow */
/**
 * @typedef {object} Panel The protocol's own part of the view, as devices/protocols/panel.py declares it.
 * @property {string} repetition_kind
 * @property {?string} level
 * @property {{key: string, decimals: number}[]} gauges
 * @property {{kind: string, key: string, title: string, unit: string, stepped: boolean}[]} trends
 * @property {?("side" | "above" | "angle")} path
 */

export class History {
  /** @type {?{muscles: string[], unit: ?string, origin: string, lever_m?: ?number}} */
  signal = null;
  /** @type {Panel} */
  panel = { repetition_kind: "", level: null, gauges: [], trends: [], path: null };
  /** False for an uploaded recording. */
  robot = true;
  /** False for a protocol that uses no robot. */
  forces = true;
  /** @type {Record<string, any>} */
  status = { phase: "waiting", active_s: 0 };
  /** @type {SessionEvent[]} */
  events = [];
  /** @type {SessionWindow[]} */
  windows = [];

  /** @param {{signal?: any, panel?: Panel, robot?: boolean, forces?: boolean, status: any, events: SessionEvent[], windows: SessionWindow[]}} message */
  take({ signal, panel, robot, forces, status, events, windows }) {
    this.panel = panel ?? this.panel;
    this.robot = robot ?? this.robot;
    this.forces = forces ?? this.forces;
    this.signal = signal ?? this.signal;
    this.status = status;
    this.events = merged(this.events, events);
    this.windows = merged(this.windows, windows);
  }

  get muscles() {
    return this.signal?.muscles ?? [];
  }

  /** @param {string} kind */
  ofKind(kind, until_s = Infinity) {
    return this.events.filter((event) => event.kind === kind && event.t <= until_s);
  }

  /** The newest window at that moment. @param {number} t */
  windowAt(t) {
    return this.windows.findLast((window) => window.t <= t);
  }

  /** @param {number} muscle @returns {number[][]} The start and end of each, in active seconds. */
  fatiguedSpans(muscle) {
    const spans = [];
    let open = null;
    for (const { t, muscles } of this.windows) {
      const fatigued = muscles[muscle].state === "fatigued";
      if (fatigued && !open) spans.push((open = [t, this.status.active_s]));
      if (!fatigued && open) [open[1], open] = [t, null];
    }
    return spans;
  }
}

/** @template {{number: number}} T @param {T[]} known @param {T[]} arrived @returns {T[]} */
function merged(known, arrived) {
  if (!arrived.length) return known;
  const byNumber = new Map([...known, ...arrived].map((item) => [item.number, item]));
  return [...byNumber.values()].sort((first, second) => first.number - second.number);
}
