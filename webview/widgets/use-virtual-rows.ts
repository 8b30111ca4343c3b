import { useSignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

export const ROW_HEIGHT = 22;
/** Browsers cap an element's height, some near 16 million pixels. A longer list scrolls to scale. */
const MAX_HEIGHT = 8_000_000;

export interface VirtualRows {
  readonly box: RefObject<HTMLDivElement>;
  /** The rows `[first, end)` are on screen. */
  readonly first: number;
  readonly end: number;
  /** The height of what the box scrolls over. */
  readonly height: number;
  onScroll(): void;
  topOf(position: number): number;
  scrollTo(position: number): void;
  /** Scrolls as little as it takes to show a row. */
  reveal(position: number): void;
  /** How many rows a key moves by, if it is one that moves. */
  stepOf(key: string): number | undefined;
}

/** A box that scrolls over `total` rows and draws only those on screen. `inset` pixels at its top stay covered. */
export function useVirtualRows(total: number, inset = 0): VirtualRows {
  const box = useRef<HTMLDivElement>(null);
  const scrollTop = useSignal(0);
  const boxHeight = useSignal(innerHeight);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => (boxHeight.value = entry.contentRect.height));
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);

  const room = Math.max(ROW_HEIGHT, boxHeight.value - inset);
  const fullHeight = total * ROW_HEIGHT;
  const scale = fullHeight <= MAX_HEIGHT ? 1 : (fullHeight - room) / (MAX_HEIGHT - room);
  const top = scrollTop.value * scale;
  const first = Math.floor(top / ROW_HEIGHT);
  const screen = Math.max(1, Math.floor(room / ROW_HEIGHT) - 1);
  const steps: Record<string, number | undefined> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: screen,
    PageUp: -screen,
    End: total,
    Home: -total,
  };
  const scrollToPixel = (pixel: number): void => box.current?.scrollTo({ top: Math.ceil(pixel / scale) });
  return {
    box,
    first,
    end: Math.min(total, first + Math.ceil(room / ROW_HEIGHT) + 1),
    height: Math.min(fullHeight, MAX_HEIGHT),
    onScroll: () => (scrollTop.value = box.current?.scrollTop ?? 0),
    topOf: (position) => inset + scrollTop.value + position * ROW_HEIGHT - top,
    scrollTo: (position) => scrollToPixel(position * ROW_HEIGHT),
    reveal(position) {
      const rowTop = position * ROW_HEIGHT;
      if (rowTop < top) scrollToPixel(rowTop);
      else if (rowTop + ROW_HEIGHT > top + room) scrollToPixel(rowTop + ROW_HEIGHT - room);
    },
    stepOf: (key) => steps[key],
  };
}
