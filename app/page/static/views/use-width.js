import { useLayoutEffect, useRef, useState } from "../vendor/preact.js";

/** A ref for an element, and that element's width as it changes. */
export function useWidth() {
  const element = useRef();
  const [width, setWidth] = useState(300);
  useLayoutEffect(() => {
    const measure = () => element.current?.clientWidth && setWidth(element.current.clientWidth);
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    measure();
    observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return [element, width];
}
