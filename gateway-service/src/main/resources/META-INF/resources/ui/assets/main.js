import { offerActions } from './actions.js';
import { filterAsTyped, openRowsOnClick } from './list.js';
import { keepLive } from './live.js';
import { followLog } from './log.js';
import { bindKeys } from './keys.js';
import { runSubmitForm } from './submit.js';

const parts = {
  list: [keepLive, filterAsTyped, openRowsOnClick],
  preemptions: [keepLive, openRowsOnClick],
  application: [keepLive, offerActions, followLog],
  problem: [keepLive],
  submit: [runSubmitForm],
};

bindKeys();
parts[document.body.dataset.page]?.forEach((start) => start());
