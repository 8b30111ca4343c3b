import type { Role } from '../decode/trace';

/** The few kinds of cost that a comparison tells apart. */
export type Share = 'payload' | 'selectors' | 'exceptions' | 'padding' | 'headers';

export const SHARE_OF_ROLE: Readonly<Record<Role, Share>> = {
  header: 'headers',
  pointer: 'headers',
  checksum: 'headers',
  dictionary: 'headers',
  selector: 'selectors',
  continuation: 'selectors',
  length: 'selectors',
  payload: 'payload',
  high: 'payload',
  low: 'payload',
  member: 'payload',
  absent: 'payload',
  free: 'payload',
  exception: 'exceptions',
  patch: 'exceptions',
  padding: 'padding',
  unread: 'padding',
};

export const ROLES = Object.keys(SHARE_OF_ROLE) as readonly Role[];
