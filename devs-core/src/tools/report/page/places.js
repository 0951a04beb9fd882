// Draws the places of an animation, and finds the one under the pointer.

/** The colour of a place without a value. */
const NO_VALUE = [200, 200, 200];
/** A graph of at most so many places is drawn with its links. */
const MOST_NODES = 40;

/**
 * @typedef {object} Picture
 * @property {HTMLCanvasElement} canvas
 * @property {(codes: Uint16Array, palette: number[][]) => void} draw
 * @property {(event: MouseEvent) => number | undefined} placeUnder
 * @property {(place: number) => string} nameOf
 * @property {string} [remark] how the places are laid out, unless that is plain
 */

/**
 * The place of each pixel, or -1. The layers of further axes lie side by side, a place apart.
 * @type {(animation: Animation, places: number) => {width: number, height: number, at: (x: number, y: number) => number}}
 */
function tiling({ shape, names, hexagonal }, places) {
  const columns = names.length ? Math.ceil(Math.sqrt(places)) : shape[0];
  const rows = names.length ? Math.ceil(places / columns) : (shape[1] ?? 1);
  if (hexagonal) {
    const size = Math.max(2, Math.floor(1000 / Math.max(columns, rows)));
    const pitch = Math.sqrt(3) / 2;
    const at = (x, y) => {
      const [across, down] = [(x + 0.5) / size - 0.5, (y + 0.5) / size - 0.58];
      const centre = (row) => {
        const column = Math.round(across - (row & 1) / 2);
        return { row, column, distance: Math.hypot(column + (row & 1) / 2 - across, row * pitch - down) };
      };
      const [upper, lower] = [centre(Math.floor(down / pitch)), centre(Math.floor(down / pitch) + 1)];
      const { row, column } = upper.distance <= lower.distance ? upper : lower;
      return row >= 0 && row < rows && column >= 0 && column < columns ? row * columns + column : -1;
    };
    return { width: Math.ceil((columns + 0.5) * size), height: Math.ceil(((rows - 1) * pitch + 1.16) * size), at };
  }
  const layers = Math.ceil(places / (columns * rows));
  const across = Math.min(layers, Math.ceil(Math.sqrt((layers * rows) / columns)));
  const at = (x, y) => {
    const [column, row] = [x % (columns + 1), y % (rows + 1)];
    const layer = Math.floor(y / (rows + 1)) * across + Math.floor(x / (columns + 1));
    const place = (layer * rows + row) * columns + column;
    return column < columns && row < rows && place < places ? place : -1;
  };
  return { width: across * (columns + 1) - 1, height: Math.ceil(layers / across) * (rows + 1) - 1, at };
}

/** @type {(canvas: HTMLCanvasElement, event: MouseEvent) => [number, number]} */
function canvasPoint(canvas, event) {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  return [((event.clientX - left) / width) * canvas.width, ((event.clientY - top) / height) * canvas.height];
}

/** @type {(animation: Animation, places: number, canvas: HTMLCanvasElement) => Partial<Picture>} */
function rasterPicture(animation, places, canvas) {
  const { width, height, at } = tiling(animation, places);
  const map = Int32Array.from({ length: width * height }, (_, pixel) => at(pixel % width, Math.floor(pixel / width)));
  Object.assign(canvas, { width, height });
  // A very long or very narrow grid is stretched, so that it can be seen.
  const ratio = Math.max(1 / 12, Math.min(12, width / height));
  Object.assign(canvas.style, { aspectRatio: `${ratio}`, width: `min(100%, ${64 * ratio}vh)`, imageRendering: animation.hexagonal || width > 700 ? "auto" : "pixelated" });
  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const draw = (codes, palette) => {
    const packed = new Uint32Array(Uint8Array.from(palette.flatMap((colour) => [...colour, 255])).buffer);
    for (let pixel = 0; pixel < map.length; pixel++) pixels[pixel] = map[pixel] < 0 ? 0 : packed[codes[map[pixel]]];
    canvas.getContext("2d").putImageData(image, 0, 0);
  };
  const placeUnder = (event) => {
    const [x, y] = canvasPoint(canvas, event).map(Math.floor);
    const place = x >= 0 && x < width ? map[y * width + x] : -1;
    return place >= 0 ? place : undefined;
  };
  const remark = animation.names.length ? "The cells of the graph are laid out row by row, in their order."
    : animation.shape.length > 2 ? "Each tile is one layer of the first two axes. The layers follow each other row by row." : undefined;
  return { draw, placeUnder, remark };
}

/** @type {(animation: Animation, canvas: HTMLCanvasElement) => Partial<Picture>} */
function graphPicture({ names, links }, canvas) {
  Object.assign(canvas, { width: 1200, height: 900 });
  canvas.style.width = "100%";
  const radius = Math.min(70, 950 / names.length);
  const turn = (place) => (2 * Math.PI * (place + 0.25)) / names.length - Math.PI / 2;
  const around = (place, distance) => [600 + distance * Math.cos(turn(place)), 450 + distance * Math.sin(turn(place))];
  const centres = names.map((_, place) => around(place, 390 - radius));
  const draw = (codes, palette) => {
    const pen = canvas.getContext("2d");
    pen.reset();
    Object.assign(pen, { strokeStyle: colour("c9"), lineWidth: 2, font: `24px ${getComputedStyle(document.body).fontFamily}`, textBaseline: "middle" });
    for (const [from, to] of links) {
      pen.moveTo(...centres[from]);
      pen.lineTo(...centres[to]);
    }
    pen.stroke();
    names.forEach((name, place) => {
      pen.beginPath();
      pen.arc(...centres[place], radius, 0, 2 * Math.PI);
      pen.fillStyle = cssColour(palette[codes[place]]);
      pen.fill();
      pen.stroke();
      Object.assign(pen, { fillStyle: colour("ink"), textAlign: Math.cos(turn(place)) < 0 ? "right" : "left" });
      pen.fillText(lastCharacters(name, 14), ...around(place, 408));
    });
  };
  const placeUnder = (event) => {
    const [x, y] = canvasPoint(canvas, event);
    const place = centres.findIndex((centre) => Math.hypot(centre[0] - x, centre[1] - y) <= radius);
    return place >= 0 ? place : undefined;
  };
  return { draw, placeUnder };
}

/** @type {(animation: Animation, places: number) => Picture} */
function placesPicture(animation, places) {
  const { shape, origin, stride, names } = animation;
  const canvas = element("canvas", { class: "space", role: "img", "aria-label": "The cells at the chosen time" });
  const coordinates = (place) =>
    shape.map((length, axis) => {
      const step = place % length;
      place = Math.floor(place / length);
      return (origin[axis] ?? 0) + step * stride;
    });
  const nameOf = (place) => names[place] ?? `(${coordinates(place).join(",")})`;
  const isDrawnAsGraph = names.length > 0 && places <= MOST_NODES;
  return { canvas, nameOf, ...(isDrawnAsGraph ? graphPicture(animation, canvas) : rasterPicture(animation, places, canvas)) };
}
