// The chart's scale of time, which dragging, pinching and the wheel change.
import { scaleLinear, select, zoom, zoomIdentity } from "../vendor/d3.js";
import { useLayoutEffect, useMemo, useRef, useState } from "../vendor/preact.js";

const READABLE_WIDTH = 64;
const THIN_WIDTH = 12;

// The plain wheel is left to scroll the page.
const isGesture = (event) => (event.type === "wheel" ? event.ctrlKey || event.metaKey : !event.button);
const wheelDelta = (event) => -Math.max(-40, Math.min(40, event.deltaY * (event.deltaMode ? 20 : 1))) / 100;

export function useZoom(board, width) {
  const surface = useRef();
  const [transform, setTransform] = useState(zoomIdentity);
  const span = (board.end - board.clock.zero || board.clock.unit) * 1.01;
  const whole = useMemo(
    () => scaleLinear([board.clock.zero, board.clock.zero + span], [0, width]),
    [board, width],
  );
  const behaviour = useMemo(
    () =>
      zoom()
        .filter(isGesture)
        .wheelDelta(wheelDelta)
        .duration(0)
        .on("zoom", (event) => setTransform(event.transform)),
    [],
  );
  const apply = (change, ...values) => select(surface.current).call(change, ...values);
  useLayoutEffect(() => {
    const shortest = [...board.runs.values()].reduce(
      (least, run) => Math.min(least, run.end - run.start),
      span,
    );
    const frame = [
      [0, 0],
      [width, 1],
    ];
    behaviour
      .scaleExtent([1, Math.max(8, span / shortest)])
      .extent(frame)
      .translateExtent(frame);
    apply(behaviour);
    apply(behaviour.translateBy, 0, 0);
  }, [whole]);

  const x = useMemo(() => transform.rescaleX(whole), [transform, whole]);
  const middle = (bar) => (bar.start + bar.end) / 2;
  return {
    x,
    surface,
    showAll: () => apply(behaviour.transform, zoomIdentity),
    zoomBy(factor, bar) {
      const pivot = bar ? x(middle(bar)) : transform.x === 0 ? 0 : width / 2;
      apply(behaviour.scaleBy, factor, [Math.max(0, Math.min(width, pivot)), 0]);
    },
    reveal(bar) {
      const barWidth = x(bar.end) - x(bar.start);
      if (barWidth < THIN_WIDTH) apply(behaviour.scaleBy, READABLE_WIDTH / barWidth, [x(middle(bar)), 0]);
      if (x(middle(bar)) < 0 || x(middle(bar)) > width) apply(behaviour.translateTo, whole(middle(bar)), 0);
    },
  };
}
