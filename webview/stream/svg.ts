import type { StreamModel } from '../model/stream-model';

const SVG = 'http://www.w3.org/2000/svg';
const PADDING = 12;
const DRAWN =
  '.offset, .hex, .lane, .heading, .unit, .field, .bits, .label, .caption, .values > div, .changed-bit, .cell';

/**
 * The rows on screen as a standalone picture. It copies the boxes and colours that the browser computed,
 * so it cannot drift from the style sheet, and it is built as DOM, so text from a file stays text.
 */
export function drawSvg(model: StreamModel): string {
  const rows = document.querySelector('.rows');
  const area = rows?.getBoundingClientRect() ?? new DOMRect();
  const whole = [...(rows?.querySelectorAll('.row') ?? [])].filter((row) => {
    const { top, bottom } = row.getBoundingClientRect();
    return top >= area.top - 1 && bottom <= area.bottom + 1;
  });
  const top = whole.at(0)?.getBoundingClientRect().top ?? area.top;
  const height = (whole.at(-1)?.getBoundingClientRect().bottom ?? top) - top + 2 * PADDING;
  const svg = create('svg', {
    width: area.width,
    height,
    viewBox: `${area.left} ${top - PADDING} ${area.width} ${height}`,
  });
  svg.append(create('title', {}, model.info.result.peek()?.layout ?? ''));
  const fill = getComputedStyle(document.body).getPropertyValue('--vscode-editor-background');
  svg.append(create('rect', { x: area.left, y: top - PADDING, width: area.width, height, fill }));
  for (const element of whole.flatMap((row) => [...row.querySelectorAll(DRAWN)]))
    svg.append(...shapesOf(element));
  return new XMLSerializer().serializeToString(svg);
}

function shapesOf(element: Element): SVGElement[] {
  const style = getComputedStyle(element);
  const { left, top, width, height, right, bottom } = element.getBoundingClientRect();
  const shapes: SVGElement[] = [];
  const line = (x1: number, y1: number, x2: number, y2: number, stroke: string, dashes = ''): number =>
    shapes.push(
      create('line', {
        x1,
        y1,
        x2,
        y2,
        stroke: plainColour(stroke),
        'stroke-width': 2,
        'stroke-dasharray': dashes || 'none',
      }),
    );

  if (style.backgroundColor !== 'rgba(0, 0, 0, 0)')
    shapes.push(create('rect', { x: left, y: top, width, height, fill: plainColour(style.backgroundColor) }));
  if (element.matches('.bits')) {
    const dashes = { dotted: '2 2', dashed: '5 3' }[style.borderBottomStyle] ?? '';
    line(left, bottom - 1, right, bottom - 1, style.borderBottomColor, dashes);
  }
  if (element.matches('.unit.opens'))
    line(left - 1, top, left - 1, bottom, style.getPropertyValue('--opening'));
  if (element.matches('.unit.closes'))
    line(right + 1, top, right + 1, bottom, style.getPropertyValue('--closing'));
  if (element.matches('.unit, .field, .changed-bit') || !element.textContent) return shapes;

  const text = element.textContent;
  const font = {
    'font-family': style.fontFamily,
    'font-size': style.fontSize,
    fill: plainColour(style.color),
    'dominant-baseline': 'central',
  };
  const y = top + parseFloat(style.lineHeight) / 2;
  if (element.matches('.bits')) {
    const cell = parseFloat(style.getPropertyValue('--cell'));
    const x = [...text].map((_, at) => left + (at + 0.5) * cell).join(' ');
    shapes.push(create('text', { ...font, x, y, 'text-anchor': 'middle' }, text));
  } else {
    const isCentred = style.textAlign === 'center';
    shapes.push(
      create(
        'text',
        { ...font, x: isCentred ? left + width / 2 : left, y, 'text-anchor': isCentred ? 'middle' : 'start' },
        text,
      ),
    );
  }
  return shapes;
}

/** Mixed colours compute to `color(srgb …)`, which drawing programs do not read. */
function plainColour(colour: string): string {
  if (!colour.startsWith('color(')) return colour;
  const [red, green, blue, alpha = 1] = (colour.match(/[\d.]+(e-\d+)?/g) ?? []).map(Number);
  return `rgba(${[red, green, blue].map((channel) => Math.round(channel * 255)).join(', ')}, ${alpha})`;
}

function create(name: string, attributes: Record<string, string | number>, text?: string): SVGElement {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  if (text !== undefined) element.textContent = text;
  return element;
}
