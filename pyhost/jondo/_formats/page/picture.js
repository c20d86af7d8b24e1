// The canvases. They are drawn when the view changes; what moves in play is plain elements.

const RULER_PX = 22;
// The pitch classes that the axis names, by the pixels that it has for a semitone.
const NAMED_PITCHES = [
  [16, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]],
  [7, [0, 2, 4, 7, 9]],
  [0, [0, 7]],
];
const TICKS_S = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200];

/** A cleared context, in CSS pixels, at the screen's full resolution. */
function surface(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) {
    Object.assign(canvas, { width: across, height: down });
  }
  const context = canvas.getContext("2d");
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width, height);
  context.font = "12px system-ui, sans-serif";
  context.textBaseline = "middle";
  context.lineJoin = "round";
  return { context, width, height };
}

class Picture {
  constructor(data, timeline, onTileLoaded) {
    Object.assign(this, { data, timeline, onTileLoaded, width: 1, height: 1, range: data.voiceRange, images: new Map() });
    const style = getComputedStyle(document.documentElement);
    this.colour = (name) => style.getPropertyValue(`--${name}`);
  }

  get semitone() {
    const [low, high] = this.range;
    return (this.height - RULER_PX) / (high - low);
  }

  x(time) {
    return this.timeline.share(time) * this.width;
  }

  y(midi) {
    return RULER_PX + (this.range[1] - midi) * this.semitone;
  }

  box(note) {
    const width = Math.max(this.x(endOf(note)) - this.x(note.onset), 1);
    return [this.x(note.onset), this.y(note.midi + 0.5), width, this.semitone];
  }

  draw(naming, withHarmonics) {
    const { context, width, height } = surface(element("picture"));
    Object.assign(this, { width, height, range: withHarmonics ? this.data.wideRange : this.data.voiceRange });
    const notes = [...notesBetween(this.data.notes, this.timeline.start, this.timeline.end)];
    this.drawSpectrogram(context);
    this.drawKeys(context, naming);
    this.drawNotes(context, notes);
    this.drawCurve(context);
    this.drawLabels(context, notes, naming);
    this.drawRuler(context);
  }

  image(tile) {
    if (!this.images.has(tile)) {
      const image = Object.assign(new Image(), { onload: this.onTileLoaded });
      image.src = `data:image/jpeg;base64,${tile}`;
      this.images.set(tile, image);
    }
    return this.images.get(tile);
  }

  drawSpectrogram(context) {
    const levels = this.data.spectrogram;
    if (!levels.length) return;
    const pixel = this.timeline.span / this.width;
    const level = levels.find(({ step }) => step >= pixel / 3) ?? levels.at(-1);
    const top = this.y(this.data.wideRange[1]);
    context.fillStyle = "black";
    context.fillRect(0, 0, this.width, this.height);
    level.tiles.forEach((tile, index) => {
      const start = level.start + index * level.tileColumns * level.step;
      if (start > this.timeline.end) return;
      if (start + level.tileColumns * level.step < this.timeline.start) return;
      const image = this.image(tile);
      if (!image.complete || !image.naturalWidth) return;
      // Whole pixels, or a seam shows between two tiles.
      const left = Math.round(this.x(start));
      const right = Math.round(this.x(start + image.naturalWidth * level.step));
      context.drawImage(image, left, top, right - left, this.height - top);
    });
    context.globalCompositeOperation = "multiply";
    context.fillStyle = this.colour("spectrum");
    context.fillRect(0, 0, this.width, this.height);
    context.globalCompositeOperation = "source-over";
  }

  drawKeys(context, naming) {
    const axis = surface(element("keys"));
    const [low, high] = this.range;
    const [, named] = NAMED_PITCHES.find(([room]) => this.semitone >= room);
    axis.context.textAlign = "right";
    for (let midi = low + 1; midi < high; midi++) {
      const isC = pitchClass(midi) === 0;
      if (named.includes(pitchClass(midi))) {
        context.fillStyle = isC ? "#ffffff2a" : "#ffffff10";
        context.fillRect(0, Math.round(this.y(midi)), this.width, 1);
        axis.context.fillStyle = this.colour(isC ? "text" : "faint");
        axis.context.fillText(noteName(midi, naming), axis.width - 8, this.y(midi) + 1);
      }
    }
  }

  drawNotes(context, notes) {
    context.fillStyle = context.strokeStyle = this.colour("note");
    context.lineWidth = 1;
    for (const note of notes) {
      const [x, y, width, height] = this.box(note);
      context.globalAlpha = width > 4 ? 0.42 : 0.85;
      context.fillRect(x, y, width, height);
      context.globalAlpha = 1;
      if (width > 4) context.strokeRect(x + 0.5, y + 0.5, width - 1, height - 1);
    }
  }

  drawCurve(context) {
    const { curve, frameRate } = this.data;
    const first = Math.floor(this.timeline.start * frameRate);
    const last = Math.min(Math.ceil(this.timeline.end * frameRate) + 1, curve.length);
    const framesInPixel = (this.timeline.span * frameRate) / this.width;
    context.fillStyle = context.strokeStyle = this.colour("curve");
    if (framesInPixel > 4) {
      this.drawCurveRange(context, first, last, Math.round(framesInPixel));
      return;
    }
    context.lineWidth = framesInPixel > 1.5 ? 1 : 1.5;
    context.beginPath();
    for (let frame = first; frame < last; frame++) {
      if (!curve[frame]) continue;
      const point = [this.x(frame / frameRate), this.y(curve[frame] / 100)];
      if (frame > first && curve[frame - 1]) context.lineTo(...point);
      else context.moveTo(...point);
    }
    context.stroke();
  }

  /** Far out, a bar from the lowest to the highest pitch in each pixel costs much less. */
  drawCurveRange(context, first, last, stride) {
    const { curve, frameRate } = this.data;
    context.globalAlpha = 0.45;
    for (let frame = first - (first % stride); frame < last; frame += stride) {
      const sung = curve.slice(frame, frame + stride + 1).filter(Boolean);
      if (!sung.length) continue;
      const top = this.y(Math.max(...sung) / 100);
      const bottom = this.y(Math.min(...sung) / 100);
      context.fillRect(this.x(frame / frameRate), top - 0.5, 1, bottom - top + 1);
    }
    context.globalAlpha = 1;
  }

  /** Each note's name and cents, above its curve, where they fit. */
  drawLabels(context, notes, naming) {
    const { curve, frameRate } = this.data;
    context.textAlign = "center";
    context.lineWidth = 3;
    context.strokeStyle = this.colour("stage");
    for (const note of notes) {
      const [x, , width] = this.box(note);
      const name = noteName(note.midi, naming);
      if (width < 12 || context.measureText(name).width > width + 2) continue;
      const sung = curve.slice(Math.round(note.onset * frameRate), Math.round(endOf(note) * frameRate));
      const peak = sung.reduce((a, b) => Math.max(a, b), 0) / 100;
      const top = Math.max(this.y(clamp(peak, note.midi + 0.5, note.midi + 1.5)), RULER_PX + 32);
      const centre = (Math.max(x, 0) + Math.min(x + width, this.width)) / 2;
      const lines = [[name, "note", 23], [signed(note.cents), "faint", 10]];
      for (const [text, colour, rise] of lines) {
        context.fillStyle = this.colour(colour);
        context.strokeText(text, centre, top - rise);
        context.fillText(text, centre, top - rise);
      }
    }
  }

  drawRuler(context) {
    const step = TICKS_S.find((size) => (size / this.timeline.span) * this.width >= 80) ?? 14400;
    context.fillStyle = this.colour("control");
    context.fillRect(0, 0, this.width, RULER_PX);
    context.fillStyle = this.colour("faint");
    context.textAlign = "left";
    for (let n = Math.floor(this.timeline.start / step); n * step < this.timeline.end; n++) {
      const x = Math.round(this.x(n * step));
      context.fillRect(x, RULER_PX - 8, 1, 8);
      context.fillText(clock(n * step, step < 0.1 ? 2 : step < 1 ? 1 : 0), x + 5, RULER_PX / 2 + 1);
    }
  }

  drawOverview() {
    const { context, width, height } = surface(element("map"));
    const [low, high] = this.data.voiceRange;
    const scale = width / this.timeline.duration;
    context.fillStyle = this.colour("note");
    for (const note of this.data.notes) {
      const y = (height * (high - note.midi)) / (high - low);
      context.fillRect(note.onset * scale, y - 1, Math.max(note.duration * scale, 1), 2);
    }
  }
}
