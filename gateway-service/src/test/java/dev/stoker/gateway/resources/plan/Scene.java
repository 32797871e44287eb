package dev.stoker.gateway.resources.plan;

import static dev.stoker.gateway.resources.Given.CREATED;
import static dev.stoker.gateway.resources.Given.NOW;

import dev.stoker.events.RequestAnswered;
import dev.stoker.events.ResourceRef;
import dev.stoker.gateway.resources.Given;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.spec.Fault;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A observed for a table's row, and its plan as one line of text. */
record Scene(ObservedState observed) {

    /** The object was created while this replica led. */
    static Scene of(Given.ObjectFixture object, Given.Application application) {
        return of(object, application, CREATED.minusSeconds(1));
    }

    /** The object was there before this replica led, and has no application. */
    static Scene found(Given.ObjectFixture object) {
        return of(object.get().claim().isPresent() ? object : object.reserved(), null, NOW);
    }

    private static Scene of(Given.ObjectFixture object, Given.Application application, Instant ledSince) {
        return new Scene(new ObservedState(
                "stoker",
                object == null ? ApiGroup.KUBEFLOW : object.get().group(),
                object == null ? null : object.get(),
                null,
                application == null ? null : application.get(),
                null,
                false,
                Map.of(),
                null,
                null,
                ledSince,
                NOW));
    }

    Scene confirmed() {
        return new Scene(observed.withLatest(observed.object(), observed.application()));
    }

    Scene answered(RequestAnswered.Result result, Fault... faults) {
        return answered(observed.object().generation(), result, faults);
    }

    Scene answered(long generation, RequestAnswered.Result result, Fault... faults) {
        RequestAnswered answer =
                new RequestAnswered("r", "team", "etl", NOW, result, "gc says", List.of(faults), List.of(), null);
        return answered(generation, answer);
    }

    Scene refusedWithAWarning() {
        Fault warning = new Fault("spec.typo", "unknown field", null);
        return answered(
                observed.object().generation(),
                new RequestAnswered(
                                "r",
                                "team",
                                "etl",
                                NOW,
                                RequestAnswered.Result.INVALID,
                                "gc says",
                                List.of(),
                                List.of(),
                                null)
                        .withWarnings(List.of(warning)));
    }

    private Scene answered(long generation, RequestAnswered answer) {
        ResourceRef submitted =
                new ResourceRef(observed.group().group(), observed.object().uid(), generation);
        return new Scene(observed.withAnswer(SubmitResult.of(submitted, answer)));
    }

    /** The watch reported this object's deletion. */
    Scene sawDeleted(Given.ObjectFixture object) {
        return new Scene(observed.withDeleted(object.get()));
    }

    Scene lookedUp(boolean removed) {
        return new Scene(observed.withRemoved(removed));
    }

    /** gc has answered whether the restart policy calls for another run. */
    Scene restartDue(boolean due) {
        return new Scene(observed.withRestartDue(due));
    }

    Scene withDriver(FoundDriver.Phase phase) {
        return withDriver(FoundDriver.Origin.OPERATOR, phase, false);
    }

    Scene withUnprovenDriver(FoundDriver.Phase phase) {
        return withDriver(FoundDriver.Origin.NAMESAKE, phase, false);
    }

    Scene withOwnDriver(FoundDriver.Phase phase) {
        return withDriver(FoundDriver.Origin.STOKER, phase, false);
    }

    Scene withDriver(FoundDriver.Origin origin, FoundDriver.Phase phase, boolean disrupted) {
        FoundDriver driver = new FoundDriver("etl-driver", "pod-1", origin, phase, disrupted, "exit code 3");
        return new Scene(confirmed().observed.withDriver(Given.UID, driver));
    }

    Scene withoutDriver() {
        return new Scene(confirmed().observed.withDriver(Given.UID, null));
    }

    List<ReconcileAction> actions() {
        return Planner.plan(observed);
    }

    String plan() {
        return actions().stream().map(Scene::describe).collect(Collectors.joining(" "));
    }

    private static String describe(ReconcileAction action) {
        if (action instanceof ReconcileAction.WriteStatus write) {
            return "status:" + write.status().at("/applicationState/state").asText()
                    + write.status().at("/currentState/currentStateSummary").asText();
        } else if (action instanceof ReconcileAction.WriteClaim write) {
            return "claim:" + write.claim().disposition();
        } else if (action instanceof ReconcileAction.RecordEvent event) {
            return "event:" + event.reason();
        } else if (action instanceof ReconcileAction.RequeueAfter later) {
            return "requeue:" + later.delay().toSeconds();
        } else if (action instanceof ReconcileAction.DeleteApplication delete) {
            return "delete:" + delete.owner().uid();
        } else if (action instanceof ReconcileAction.OrphanApplication orphan) {
            return "orphan:" + orphan.owner().uid();
        }
        return action.getClass().getSimpleName();
    }
}
