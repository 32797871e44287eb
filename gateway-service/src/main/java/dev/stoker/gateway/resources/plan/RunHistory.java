package dev.stoker.gateway.resources.plan;

import dev.stoker.gateway.resources.model.OperatorRun;
import dev.stoker.gateway.resources.model.ScheduleObject;
import java.util.List;
import java.util.stream.Stream;

/**
 * A schedule's runs of one outcome. gc keeps its own within the history limit, and the operator's get what room is left.
 *
 * @param kept their names, newest first
 * @param surplus the operator's runs that are to be deleted
 */
public record RunHistory(List<String> kept, List<OperatorRun> surplus) {

    /** @param own the names of gc's runs with this outcome, newest first */
    public static RunHistory of(
            ScheduleObject schedule, boolean succeeded, List<String> own, List<OperatorRun> labelled) {
        List<OperatorRun> earlier = labelled.stream()
                .filter(run -> run.belongsTo(schedule) && run.ended() && run.succeeded() == succeeded)
                .sorted(OperatorRun.NEWEST_FIRST)
                .toList();
        int room = Math.max(0, schedule.historyLimit(succeeded) - own.size());
        return new RunHistory(
                Stream.concat(own.stream(), earlier.stream().limit(room).map(OperatorRun::name))
                        .toList(),
                earlier.stream().skip(room).toList());
    }
}
