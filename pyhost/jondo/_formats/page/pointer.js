// Mouse, pen and touch.

const DRAG_PX = 5;

/** How far across `target` an event is, from 0 to 1. */
function across(target, event) {
  const { left, width } = target.getBoundingClientRect();
  return clamp((event.clientX - left) / width, 0, 1);
}

/** `begin` takes the press, and returns what to call on each move and on release. */
function onDrag(target, begin) {
  let drag = null;
  target.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    target.setPointerCapture(event.pointerId);
    drag = begin(event);
  });
  target.addEventListener("pointermove", (event) => event.isPrimary && drag?.move(event));
  target.addEventListener("pointerup", (event) => event.isPrimary && drag?.release?.(event));
  target.addEventListener("lostpointercapture", () => (drag = null));
}

function attachStage(stage, timeline, player, onHover) {
  const timeOf = (event) => timeline.timeAt(across(stage, event));

  onDrag(stage, (press) => {
    const from = timeOf(press);
    let dragged = false;
    return {
      move(event) {
        dragged ||= Math.abs(event.clientX - press.clientX) > DRAG_PX;
        // It loops only from the release, lest it stutter.
        if (dragged) player.select(from, timeOf(event), false);
      },
      release() {
        if (dragged) player.setLooping(true);
        player.seek(dragged && player.loop ? player.loop.start : from);
      },
    };
  });

  stage.addEventListener("pointermove", (event) => onHover(event.buttons ? null : timeOf(event)));
  stage.addEventListener("pointerleave", () => onHover(null));

  const onWheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    // A pinch on a touchpad arrives as the wheel with Ctrl.
    if (event.ctrlKey || event.metaKey) {
      timeline.zoom(Math.exp(-clamp(event.deltaY * pixels, -30, 30) / 100), timeOf(event));
    } else {
      const delta = Math.abs(event.deltaX) > Math.abs(event.deltaY) ? event.deltaX : event.deltaY;
      timeline.moveTo(timeline.start + (delta * pixels * timeline.span) / stage.clientWidth);
    }
  };
  stage.addEventListener("wheel", onWheel, { passive: false });
}

/** The overview is the scroll bar. */
function attachOverview(overview, timeline) {
  const timeOf = (event) => across(overview, event) * timeline.duration;
  onDrag(overview, (press) => {
    const grip = timeline.shows(timeOf(press)) ? timeOf(press) - timeline.start : timeline.span / 2;
    const move = (event) => timeline.moveTo(timeOf(event) - grip);
    move(press);
    return { move };
  });
}
