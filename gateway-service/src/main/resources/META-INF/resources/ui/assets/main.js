import { offerActions } from './actions.js';
import { offerBackfill } from './backfill.js';
import { dropDraftsAtSignOut } from './drafts.js';
import { filterAsTyped, openRowsOnClick } from './list.js';
import { keepLive } from './live.js';
import { followLog } from './log.js';
import { bindKeys } from './keys.js';
import { offerSelection } from './selection.js';
import { runSubmitForm } from './submit.js';

const parts = {
  list: [keepLive, filterAsTyped, openRowsOnClick, offerSelection],
  preemptions: [keepLive, openRowsOnClick],
  application: [keepLive, offerActions, followLog],
  schedules: [keepLive, filterAsTyped, openRowsOnClick],
  schedule: [keepLive, offerActions, offerBackfill, openRowsOnClick],
  queues: [keepLive, filterAsTyped, openRowsOnClick],
  queue: [keepLive, offerActions, openRowsOnClick],
  'unknown-drivers': [keepLive],
  problem: [keepLive],
  submit: [runSubmitForm],
};

bindKeys();
dropDraftsAtSignOut();
parts[document.body.dataset.page]?.forEach((start) => start());
