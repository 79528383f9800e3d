import type { Camera, Point } from "./camera.js";

/** Pixels that a pointer must move before it drags, so that a click does not let go of the ego. */
const SLOP = 4;
/** Zoom per pixel of the wheel, and pixels in one of its lines. */
const WHEEL_ZOOM = 0.002;
const LINE = 16;

/** Drag to pan; wheel or pinch to zoom. */
export function listenForGestures(canvas: HTMLCanvasElement, camera: Camera, changed: () => void): void {
  const pointers = new Map<number, Point>();
  let dragging = false;
  const placeOf = ({ offsetX: x, offsetY: y }: MouseEvent): Point => ({ x, y });
  const apart = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
    dragging = false;
  });
  canvas.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), placeOf(event)];
    if (!from) return;
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      camera.zoom(apart(to, other) / (apart(from, other) || 1), other);
    } else {
      // A finger that goes up or down is scrolling the page, and the browser is about to say so.
      dragging ||= (event.pointerType === "touch" ? Math.abs(to.x - from.x) / 4 : apart(from, to)) > SLOP;
      if (!dragging) return;
      camera.pan(to.x - from.x, to.y - from.y);
    }
    pointers.set(event.pointerId, to);
    changed();
  });
  canvas.addEventListener("lostpointercapture", ({ pointerId }) => pointers.delete(pointerId));
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    camera.zoom(Math.exp(-event.deltaY * (event.deltaMode === 0 ? 1 : LINE) * WHEEL_ZOOM), placeOf(event));
    changed();
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
}
