import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/** A relay on loopback between one server and the test's database, which can fail as a network does. */
export async function cableTo(databaseUrl) {
  const url = new URL(databaseUrl);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  const sockets = new Set();
  let doomedText, lastText;
  const cable = {
    url: "",
    state: "up",
    /** Breaks the connections there are. */
    cut: () => sockets.forEach((socket) => socket.destroy()),
    unplug() {
      cable.state = "down";
      cable.cut();
    },
    /** Carries nothing more, and tells neither end. */
    silence: () => (cable.state = "silent"),
    plugIn: () => (cable.state = "up"),
    /** Falls silent just before the last five bytes that carry `text`: in the extended protocol, the Sync. */
    silenceAtEndOf: (text) => (lastText = text),
    /** Lets through the next statement that holds `text`, and is unplugged in place of carrying the answer. */
    loseAnswerTo: (text) => (doomedText = text),
  };
  const relay = createServer({ noDelay: true }, (near) => {
    if (cable.state === "down") return near.destroy();
    const far = connect({ ...target, noDelay: true });
    let doomed = false;
    near.on("data", (data) => {
      if (doomedText && data.includes(doomedText)) [doomed, doomedText] = [true, undefined];
      if (lastText && data.includes(lastText)) {
        far.write(data.subarray(0, -5));
        // A link that is silent does not pass on the client's close either.
        near.removeAllListeners("close");
        [cable.state, lastText] = ["silent", undefined];
      }
      if (cable.state === "up") far.write(data);
    });
    far.on("data", (data) => {
      if (doomed) cable.unplug();
      else if (cable.state === "up") near.write(data);
    });
    for (const [socket, other] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(socket);
      socket.on("error", () => socket.destroy());
      socket.on("close", () => sockets.delete(socket) && other.destroy());
    }
  });
  await new Promise((resolve) => relay.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    cable.unplug();
    relay.close();
  });
  url.host = `127.0.0.1:${relay.address().port}`;
  cable.url = url.href;
  return cable;
}
