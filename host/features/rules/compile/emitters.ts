// When wave spawners, messages and sounds go off. This is part of the program, so a simulation counts them too.
import type { Emitter } from "../read/shapes.js";
import type { Graph, Value } from "./graph.js";
import type { Lowering } from "./lowering.js";
import { State } from "./state.js";

type Firing = (state: State, g: Graph, get: (field: string) => Value, lowering: Lowering) => Value;

const FIRING: Record<Emitter["kind"], Firing> = {
  wave(state, g, get) {
    const [enabled, interval] = [get("Enabled"), get("Interval")];
    const wasEnabled = state.previous("enabled", enabled);
    const [steps, lastDrawn] = [state.cell("steps"), state.cell("interval")];
    const waited = g.add(steps, g.count(wasEnabled));
    const drawn = g.select(g.equal(waited, g.zero), interval, lastDrawn);
    const wait = g.select(get("UnlockInterval"), interval, drawn);
    const due = g.and(g.less(g.zero, waited), g.atMost(wait, g.seconds(waited)));
    const fires = g.and(enabled, g.or(due, g.unless(get("SpawnOnEnable"), wasEnabled)));
    const counting = g.unless(g.or(enabled, get("PauseOnDisable")), fires);
    state.keep(steps, g.select(counting, waited, g.zero));
    state.keep(lastDrawn, g.select(fires, interval, drawn));
    return fires;
  },
  message(state, g, get, { texts }) {
    const [sent, onChange] = [state.rising("send", get("Send")), get("SendOnChange")];
    if (onChange === g.no) return sent;
    const { changed } = texts.hold(state.nameOf("text"), g.yes, get("Message"));
    return g.or(sent, g.unless(g.and(onChange, changed), state.first));
  },
  sound: (state, _g, get) => state.rising("play", get("Play")),
};

/** The mask of the worlds in which the emitter goes off at this step. */
export function firingOf({ kind, place, fields }: Emitter, lowering: Lowering): Value {
  const get = (name: string): Value => {
    const field = fields.get(name);
    return (field && lowering.field(field)) ?? lowering.constant(name === "Message" ? "string" : "boolean");
  };
  return FIRING[kind](new State(lowering.graph, place, lowering.root), lowering.graph, get, lowering);
}
