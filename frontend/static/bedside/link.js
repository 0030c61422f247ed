/** The WebSocket to the rig's bridge: it reconnects by itself, and notices silence. */

/** @typedef {"idle" | "preparing" | "waiting" | "active" | "break" | "paused" | "ended"} Phase */
/**
 * @typedef {object} View What the bridge says, about 30 times a second. The page keeps nothing else about a visit.
 * @property {Phase} phase "preparing" covers the steps before the exercise; "ended" lasts until the next visit opens.
 * @property {string} notice Why the session is paused, interrupted or ended, in plain words; may be empty.
 *   While idle, why the bridge had to be started again.
 * @property {null | "completed" | "fatigue_reports" | "time_limit" | "stopped" | "recording_ended" | "fault"} ended
 * @property {boolean} simulated
 * @property {boolean} online Whether the therapist can be reached.
 * @property {string} trouble What keeps the rig from working, as a sentence; may be empty.
 * @property {string} message The therapist's newest words, as plain text; empty again after a while.
 * @property {?string} protocol
 * @property {?string} participant Their code.
 * @property {"right" | "left"} side
 * @property {?Step} step Null during the exercise, and once the visit is over.
 * @property {number} active_s
 * @property {number} repetitions
 * @property {?number} break_left_s
 * @property {?{id: string, text: string}} request What waits for the operator's confirmation.
 * @property {?number[]} hand Metres: x away from the patient, y across, z up.
 * @property {Record<string, any>} scene The protocol's own values. The page itself reads `left_s`, the time left of
 *   a task, and `cue: {count, sound}`, whose tune it plays whenever the count changes.
 * @property {boolean} has_pin Without one, the operator's panel is always unlocked.
 * @property {?Operator} operator Null while this page is locked, as it is again on each new connection.
 */
/**
 * @typedef {object} Step A step of a guided visit. Each kind has its own optional fields.
 * @property {string} stage "electrodes", "before", "after", or the protocol's own, such as "strength" or "practice".
 * @property {string} title
 * @property {Muscle[]} [muscles] The electrode check.
 * @property {Question[]} [questions] A questionnaire. It closes with its last answer.
 * @property {Record<string, number[]>} [answers] The options chosen, by question key; none for a skipped question.
 * @property {number} [left_s] A rest.
 * @property {number} [duration_s]
 * @property {boolean} [until_recovered] Whether "I've recovered" ends the rest.
 * @property {boolean} [moving] A movement: false until the operator starts it.
 */
/**
 * @typedef {object} Muscle
 * @property {string} name
 * @property {null | "good" | "gap" | "flat" | "clipped" | "hum"} quality Of the last second; null until it is known.
 * @property {?number} activity RMS, in the amplifier's unit.
 */
/** @typedef {{key: string, text: string, options: string[], several: boolean}} Question */
/**
 * @typedef {object} Operator
 * @property {?Plan[]} plans The visits that can be opened; null while one is running.
 * @property {boolean} homed Whether the robot has found its end stops.
 * @property {boolean} homing Whether it is on its way to them.
 * @property {boolean} support Whether the arm support can be released.
 * @property {?Dial} dial What can be adjusted now.
 */
/** @typedef {{session: string, participant: string, title: string, due: ?string}} Plan `due` is an ISO date. */
/** @typedef {{title: string, unit: string, value: number, least: number, most: number, step: number}} Dial */
/** @typedef {{action: string, outcome: "done" | "refused", reason?: string}} Answer */
/**
 * @typedef {object} Command
 * @property {string} action Anyone's: stop, pain, report, recovered, answer, unlock, lock.
 *   Only once unlocked: choose, home, confirm, decline, adjust, pause, resume, release_support.
 * @property {string} [request] The request's id, to confirm or decline; the question's key, to answer.
 * @property {number[]} [choices] To answer.
 * @property {number} [value] To adjust.
 * @property {string} [pin] To unlock.
 * @property {string} [session] To choose.
 */
/** @typedef {(command: Command) => void} Send */

/** Together, a second. The last part lets views be read that queued up while the page itself was busy. */
const QUIET_MS = 900;
const LAST_CHANCE_MS = 100;
const GIVE_UP_AFTER_MS = 4000;
const RETRY_MS = 500;

/** These make the robot safer however late they arrive, so they are tried even on a silent socket. */
const ALWAYS_TRIED = new Set(["stop", "pain"]);

/**
 * @param {object} listeners
 * @param {(view: View) => void} listeners.onView
 * @param {(answer: Answer) => void} listeners.onAnswer
 * @param {(silent: boolean) => void} listeners.onSilence Called when silence begins, and when it ends.
 * @returns {(command: Command) => boolean} Sends now or never; false when the rig cannot be counted on to hear.
 */
export function openLink({ onView, onAnswer, onSilence }) {
  /** @type {WebSocket} */
  let socket;
  let silent = false;
  let silenceTimer = 0;
  let reconnectTimer = 0;

  function expectView() {
    clearTimeout(silenceTimer);
    silenceTimer = setTimeout(() => {
      silenceTimer = setTimeout(() => onSilence((silent = true)), LAST_CHANCE_MS);
    }, QUIET_MS);
  }

  /** @param {number} delayMs */
  function reconnectIn(delayMs) {
    clearTimeout(reconnectTimer);
    reconnectTimer = setTimeout(connect, delayMs);
  }

  /** @param {MessageEvent<string>} event */
  function receive(event) {
    const message = JSON.parse(event.data);
    if (message.type === "answer") onAnswer(message);
    if (message.type !== "view") return;
    expectView();
    reconnectIn(GIVE_UP_AFTER_MS);
    if (silent) onSilence((silent = false));
    onView(message);
  }

  function connect() {
    if (socket) {
      socket.onclose = socket.onmessage = null;
      socket.close();
    }
    socket = new WebSocket(`${location.origin.replace("http", "ws")}/socket`);
    socket.onmessage = receive;
    socket.onclose = () => reconnectIn(RETRY_MS);
    reconnectIn(GIVE_UP_AFTER_MS);
  }

  connect();
  expectView();

  return (command) => {
    if (socket.readyState !== WebSocket.OPEN) return false;
    if (!silent || ALWAYS_TRIED.has(command.action)) socket.send(JSON.stringify({ type: "command", ...command }));
    return !silent;
  };
}
