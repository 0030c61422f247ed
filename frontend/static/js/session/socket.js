/** The live view's WebSocket. It reconnects by itself, and never queues a command. */

const RETRY_MS = 1000;
/** The server speaks at least every two seconds. */
const SILENCE_MS = 7000;
const SIGNED_OUT = 4401;
/** Each message costs the server as much as an update does. It leaves out telemetry at ten unseen. */
const SEEN_AT_ONCE = 5;

/**
 * @param {string} session
 * @param {(message: Record<string, any>) => void} onMessage
 * @returns {{send: (message: object) => boolean, signedOut: boolean}} `send` is false when there is no connection.
 */
export function connect(session, onMessage) {
  /** @type {WebSocket} */
  let socket;
  let timer = 0;
  const link = {
    signedOut: false,
    send(message) {
      if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
      return socket.readyState === WebSocket.OPEN;
    },
  };

  /** @param {number} delayMs */
  function openIn(delayMs) {
    clearTimeout(timer);
    timer = setTimeout(open, delayMs);
  }

  function open() {
    if (socket) {
      socket.onclose = socket.onmessage = null;
      socket.close();
    }
    socket = new WebSocket(`${location.origin.replace("http", "ws")}/ws/sessions/${session}/`);
    let updates = 0;
    socket.onmessage = ({ data }) => {
      const message = JSON.parse(data);
      link.signedOut = false;
      openIn(SILENCE_MS);
      if (message.type === "update" && ++updates % SEEN_AT_ONCE === 0) socket.send(`seen ${SEEN_AT_ONCE}`);
      onMessage(message);
    };
    socket.onclose = ({ code }) => {
      link.signedOut ||= code === SIGNED_OUT;
      openIn(RETRY_MS);
    };
    openIn(SILENCE_MS);
  }

  open();
  return link;
}
