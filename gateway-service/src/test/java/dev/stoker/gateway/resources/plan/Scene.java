package dev.stoker.gateway.resources.plan;

import static dev.stoker.gateway.resources.Given.CREATED;
import static dev.stoker.gateway.resources.Given.NOW;

import dev.stoker.events.RequestAnswered;
import dev.stoker.gateway.resources.Given;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.spec.Fault;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;

/** A situation for a table's row, and its plan as one line of text. */
record Scene(Situation situation) {

    /** The object was created while this replica led. */
    static Scene of(Given.Draft object, Given.Application application) {
        return of(object, application, CREATED.minusSeconds(1));
    }

    /** The object was there before this replica led, and has no application. */
    static Scene found(Given.Draft object) {
        return of(object, null, NOW);
    }

    private static Scene of(Given.Draft object, Given.Application application, Instant ledSince) {
        return new Scene(new Situation(
                "stoker",
                object == null ? ApiGroup.KUBEFLOW : object.get().group(),
                object == null ? null : object.get(),
                application == null ? null : application.get(),
                null,
                false,
                false,
                null,
                ledSince,
                NOW));
    }

    Scene confirmed() {
        return new Scene(situation.confirmedAs(situation.object(), situation.application()));
    }

    Scene answered(RequestAnswered.Result result, Fault... faults) {
        return answered(situation.object().requestId(), result, faults);
    }

    Scene answered(String requestId, RequestAnswered.Result result, Fault... faults) {
        RequestAnswered answer =
                new RequestAnswered(requestId, "team", "etl", NOW, result, "gc says", List.of(faults), List.of(), null);
        return new Scene(situation.answered(answer, situation.application()));
    }

    Scene withDriver(OperatorDriver.Phase phase) {
        return new Scene(situation.found(new OperatorDriver("etl-driver", "pod-1", phase, true, "exit code 3")));
    }

    Scene withUnprovenDriver(OperatorDriver.Phase phase) {
        return new Scene(situation.found(new OperatorDriver("etl-driver", "pod-1", phase, false, "exit code 3")));
    }

    Scene withoutDriver() {
        return new Scene(situation.found(null));
    }

    List<Step> steps() {
        return Planner.plan(situation);
    }

    String plan() {
        return steps().stream().map(Scene::describe).collect(Collectors.joining(" "));
    }

    private static String describe(Step step) {
        if (step instanceof Step.WriteStatus write) {
            return "status:" + write.status().at("/applicationState/state").asText()
                    + write.status().at("/currentState/currentStateSummary").asText();
        } else if (step instanceof Step.WriteClaim write) {
            return "claim:" + write.claim().kind();
        } else if (step instanceof Step.Tell tell) {
            return "tell:" + tell.reason();
        } else if (step instanceof Step.LookAgain later) {
            return "again:" + later.after().toSeconds();
        } else if (step instanceof Step.DeleteApplication delete) {
            return "send:" + delete.request().requestId();
        }
        return step.getClass().getSimpleName();
    }
}
