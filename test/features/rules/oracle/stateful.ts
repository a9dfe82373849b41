import { type Builders, f32, least, most, type Node, type Type } from "./node.js";
import { saltOf } from "./world.js";

const inputOf = (node: Node, type: Type = "boolean") =>
  node.option(node.others("N", "P", "Reset", "RiseOnly", "FallOnly")[0], type);

const lock = (type: Type) => (node: Node) => {
  const [value, locked, update] = [
    node.option("Value", type),
    node.maybe("Lock", "boolean"),
    node.flag("Update"),
  ];
  const state = node.state(() => ({ held: undefined }));
  return () => {
    const updates = locked ? !locked() : update();
    return updates || state.held === undefined ? (state.held = value()) : state.held;
  };
};

const limited = (node: Node) => {
  const [input, times, reset, edge] = [inputOf(node), node.number("N", 1), node.flag("Reset"), node.edges()];
  const state = node.state(() => ({ count: 0 }));
  return () => {
    const [on, allowed] = [input(), Math.trunc(times())];
    if (edge(on) > 0) state.count++;
    if (reset()) state.count = 0;
    return on && state.count <= allowed;
  };
};

const afterFall = (combine) => (node: Node, world) => {
  const [input, seconds, edge] = [inputOf(node), node.number("N"), node.edges()];
  const state = node.state(() => ({ fell: -Infinity }));
  return () => {
    const on = input();
    if (edge(on) < 0) state.fell = world.step;
    return combine(on, world.since(state.fell) < seconds());
  };
};

function sequence(node: Node, world) {
  const entries = node.array("Sequence");
  const count = entries.length;
  const [next, previous, reset, repeat] = [
    node.flag("Next"),
    node.flag("Previous"),
    node.flag("Reset"),
    node.flag("Repeat", true),
  ];
  const [interval, offset, shuffle, once] = [
    node.number("Interval"),
    node.number("InitialOffset"),
    node.flag("Shuffle"),
    node.flag("ShuffleOnce"),
  ];
  const [nextEdge, previousEdge, resetEdge, { key }] = [node.edges(), node.edges(), node.edges(), node];
  const state = node.state(() => ({ first: true, index: 0, start: 0, order: entries }));
  const within = (index: number) => most(0, least(count - 1, index));
  return () => {
    const [resets, wraps, seconds, home] = [reset(), repeat(), interval(), within(Math.trunc(offset()))];
    const due = !state.first && !resets && seconds > 0 && world.since(state.start) >= seconds;
    if (state.first || resets || due) state.start = world.step;
    const target =
      (state.first ? home : state.index) + +(nextEdge(next()) > 0) + +due - +(previousEdge(previous()) > 0);
    state.index = resets ? home : wraps ? (target + count) % count : within(target);
    const reorders = resetEdge(resets) > 0 || (!resets && wraps && state.index !== target);
    const [shuffles, shufflesOnce] = [shuffle(), once()];
    if ((shuffles && reorders) || (shufflesOnce && state.first)) {
      const order = (state.order = [...entries]);
      for (let i = count - 1; i > 0; i--) {
        const other = Math.trunc(f32(world.draw(saltOf(saltOf(key, world.step), i)) * (i + 1)));
        [order[i], order[other]] = [order[other], order[i]];
      }
    }
    state.first = false;
    return state.order[state.index]();
  };
}

export const stateful: Builders = {
  Sequence: sequence,
  LockFloat: lock("number"),
  LockBoolean: lock("boolean"),
  LockString: lock("string"),
  Accumulate(node) {
    const [value, initial, min, max] = [
      node.number("Value"),
      node.number("Initial"),
      node.number("Min", NaN),
      node.number("Max", NaN),
    ];
    const state = node.state(() => ({ first: true, total: 0 }));
    return () => {
      const [start, grown] = [initial(), most(least(f32(state.total + value()), max()), min())];
      state.total = state.first ? start : grown;
      state.first = false;
      return state.total;
    };
  },
  Delta(node) {
    const [value, smoothing] = [node.number("Value"), node.number("Smoothing")];
    const state = node.state(() => ({ first: true, last: 0, change: 0 }));
    return () => {
      const [now, factor] = [value(), smoothing()];
      const change = state.first ? 0 : f32(now - state.last);
      state.change =
        factor > 0 ? f32(state.change + f32(f32(change - state.change) / f32(factor + 1))) : change;
      state.first = false;
      state.last = now;
      return state.change;
    };
  },
  Countdown(node, world) {
    const [enable, start, stop, idle, edge] = [
      node.flag("Enable"),
      node.number("Start"),
      node.number("Stop", 1),
      node.maybe("Default", "number"),
      node.edges(),
    ];
    const state = node.state(() => ({ began: 0 }));
    return () => {
      const [on, from, to] = [enable(), start(), stop()];
      const otherwise = idle ? idle() : to;
      if (edge(on) > 0) state.began = world.step;
      return Math.trunc(on ? most(f32(from - world.since(state.began)), to) : otherwise);
    };
  },
  StopWatch(node, world) {
    const [enable, reset, automatic] = [
      node.flag("Enable"),
      node.flag("Reset"),
      node.flag("AutoReset", true),
    ];
    const state = node.state(() => ({ running: false, steps: 0 }));
    return () => {
      if (state.running) state.steps++;
      state.running = enable();
      const [resets, resetsItself] = [reset(), automatic()];
      if (resets || (resetsItself && !state.running)) state.steps = 0;
      return world.seconds(state.steps);
    };
  },
  TriggerOnce: limited,
  TriggerNTimes: limited,
  TriggerCooldown: afterFall((on, lately) => on && !lately),
  TriggerSustain: afterFall((on, lately) => on || lately),
  TriggerSometimes(node, world) {
    const [input, chance, edge, { key }] = [inputOf(node), node.number("P"), node.edges(), node];
    const state = node.state(() => ({ passes: false }));
    return () => {
      const [on, p] = [input(), chance()];
      if (edge(on) > 0) state.passes = world.draw(saltOf(key, world.step)) < p;
      return on && state.passes;
    };
  },
  TriggerFixedDuration(node, world) {
    const [input, seconds, reset, edge] = [inputOf(node), node.number("N"), node.flag("Reset"), node.edges()];
    const state = node.state(() => ({ began: -Infinity }));
    return () => {
      const [rose, length, restarts] = [edge(input()) > 0, seconds(), reset()];
      if (rose && (restarts || !(world.since(state.began) < length))) state.began = world.step;
      return world.since(state.began) < length;
    };
  },
  TriggerDelay(node, world) {
    const [input, seconds, edge] = [inputOf(node), node.number("N"), node.edges()];
    const state = node.state(() => ({ queue: [] as { step: number; on: boolean }[], on: false }));
    return () => {
      const [on, delay] = [input(), seconds()];
      if (edge(on) !== 0) state.queue.push({ step: world.step, on });
      if (state.queue.length > 0 && world.since(state.queue[0].step) >= delay)
        state.on = state.queue.shift()!.on;
      return state.on;
    };
  },
  TriggerOnChange(node) {
    const [input, riseOnly, fallOnly] = [
      inputOf(node, "number"),
      node.flag("RiseOnly"),
      node.flag("FallOnly"),
    ];
    const state = node.state(() => ({ last: NaN }));
    return () => {
      const [last, now, rises, falls] = [state.last, input(), riseOnly(), fallOnly()];
      state.last = now;
      return (now > last && !falls) || (now < last && !rises);
    };
  },
  TriggerTimer(node, world) {
    const [seconds, loop, reset, enable] = [
      node.number("N"),
      node.flag("Loop", true),
      node.flag("Reset"),
      node.flag("Enable", true),
    ];
    const state = node.state(() => ({ first: true, began: 0 }));
    return () => {
      const [length, loops, resets, enabled] = [seconds(), loop(), reset(), enable()];
      const rewinds = state.first || resets || !enabled;
      const due = !rewinds && world.since(state.began) >= length;
      if (rewinds || due) state.began = rewinds || loops ? world.step : -Infinity;
      state.first = false;
      return due;
    };
  },
};
