function now(): number {
  host();
  return link.fields[0]!;
}

host();
link.define({ performance: { now, timeOrigin: link.fields[1] } });

export {};
