/** Lets the event loop turn. Unlike a timer, a message is not held back in a hidden tab, nor by a test's fake clock. */
export function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => (port1.close(), resolve());
    port2.postMessage(0);
  });
}
