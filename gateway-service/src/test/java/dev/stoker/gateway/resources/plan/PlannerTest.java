package dev.stoker.gateway.resources.plan;

import static dev.stoker.events.RequestAnswered.Result.CONFLICT;
import static dev.stoker.events.RequestAnswered.Result.CREATED;
import static dev.stoker.events.RequestAnswered.Result.INVALID;
import static dev.stoker.events.RequestAnswered.Result.REPEATED;
import static dev.stoker.events.State.ACCEPTED;
import static dev.stoker.events.State.RUNNING;
import static dev.stoker.events.State.SUCCEEDED;
import static dev.stoker.gateway.resources.Given.application;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.stoker.events.Reason;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.Given;
import dev.stoker.gateway.resources.Given.ObjectFixture;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.ClaimAnnotation;
import dev.stoker.gateway.resources.plan.FoundDriver.Origin;
import dev.stoker.gateway.resources.plan.FoundDriver.Phase;
import dev.stoker.gateway.resources.status.ResourceStatus;
import dev.stoker.spec.Fault;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class PlannerTest {
    private static final ObjectFixture NEW = Given.object(ApiGroup.KUBEFLOW).reserved();
    private static final ObjectFixture LIVE = NEW.claimed(ClaimAnnotation.Disposition.ACCEPTED)
            .status(ResourceStatus.of(NEW.get(), application(RUNNING).get(), ""));
    private static final ObjectFixture DONE =
            LIVE.status(ResourceStatus.of(NEW.get(), application(SUCCEEDED).get(), ""));
    private static final ObjectFixture REFUSED = NEW.claimed(ClaimAnnotation.Disposition.REFUSED)
            .status("{'applicationState':{'state':'FAILED'},'terminationTime':'2026-03-01T10:09:00Z'}");
    private static final String FOLLOW = "event:UnknownApplication status:RUNNING requeue:10";
    private static final String WAIT = "event:UnknownApplication status:RUNNING";
    private static final String REPLACE = "event:ReplacingDriver DeleteDriver requeue:1";
    private static final String EDIT = "{'mainClass':'Other'}";

    static Stream<Arguments> submissions() {
        return Stream.of(
                arguments(
                        "a new object is first reserved for this installation",
                        Scene.of(Given.object(ApiGroup.KUBEFLOW), null),
                        "Reserve"),
                arguments(
                        "a claim that kubectl replace dropped is written again",
                        Scene.of(
                                new ObjectFixture(LIVE.metadata("{'annotations':{}}")
                                        .get()
                                        .keepingClaimOf(LIVE.get())),
                                application(RUNNING)),
                        "claim:ACCEPTED ForwardEvents"),
                arguments("a new object is submitted", Scene.of(NEW, null), "Submit"),
                arguments(
                        "an accepted one is claimed and shown",
                        Scene.of(NEW, application(ACCEPTED)).answered(CREATED),
                        "claim:ACCEPTED status:SUBMITTED ForwardEvents"),
                arguments(
                        "its warnings are told",
                        Scene.of(LIVE, application(RUNNING).warned("unknown field"))
                                .answered(CREATED),
                        "status:RUNNING event:SpecWarnings ForwardEvents"),
                arguments("a resync writes and sends nothing", Scene.of(LIVE, application(RUNNING)), "ForwardEvents"),
                arguments(
                        "an invalid spec fails",
                        Scene.of(NEW, null).answered(INVALID),
                        "event:Invalid status:FAILED claim:REFUSED"),
                arguments(
                        "with its warnings",
                        Scene.of(NEW, null).refusedWithAWarning(),
                        "event:Invalid event:SpecWarnings status:FAILED claim:REFUSED"),
                arguments(
                        "where Kueue would never admit the corrected spec, an Event says so",
                        Scene.of(NEW.metadata("{'labels':{'kueue.x-k8s.io/queue-name':'team'}}"), null)
                                .answered(INVALID),
                        "event:Invalid event:KueueFinished status:FAILED claim:REFUSED"),
                arguments(
                        "a name that came by HTTP is a conflict",
                        Scene.of(NEW, application(RUNNING).ownedBy(null)).answered(CONFLICT),
                        "event:Conflict status:FAILED claim:REFUSED"),
                arguments("a refused object stays failed once the name is free", Scene.of(REFUSED, null), ""),
                arguments("an edit of a refused object is submitted", Scene.of(REFUSED.edited(EDIT), null), "Submit"),
                arguments(
                        "an object for another installation is left to it",
                        Scene.of(NEW.metadata("{'annotations':{'stoker.dev/installation':'other'}}"), null),
                        "event:HandledElsewhere"),
                arguments(
                        "also one that it runs, which is not lost",
                        Scene.of(
                                        LIVE.metadata(
                                                "{'annotations':{'stoker.dev/installation':'other','stoker.dev/claim':'accepted/uid-1/1/0'}}"),
                                        null)
                                .confirmed(),
                        ""),
                arguments(
                        "a copy of an object does not inherit its claim",
                        Scene.of(
                                NEW.claimed(ClaimAnnotation.Disposition.REFUSED).metadata("{'uid':'copy'}"), null),
                        "Submit"));
    }

    static Stream<Arguments> edits() {
        ObjectFixture edited = LIVE.edited(EDIT);
        ObjectFixture suspended = edited.edited("{'suspend':true}");
        return Stream.of(
                arguments("an edit is submitted, watched or not", Scene.of(edited, application(RUNNING)), "Submit"),
                arguments(
                        "an answer to an older generation does not count",
                        Scene.of(edited, application(RUNNING)).answered(1, INVALID),
                        "Submit"),
                arguments(
                        "a refused edit leaves the run alone",
                        Scene.of(edited, application(RUNNING)).answered(INVALID),
                        "status:RUNNING event:EditRefused ForwardEvents"),
                arguments(
                        "and has its warnings told",
                        Scene.of(edited, application(RUNNING)).refusedWithAWarning(),
                        "status:RUNNING event:EditRefused event:SpecWarnings ForwardEvents"),
                arguments(
                        "and fails the object once the run is over",
                        Scene.of(edited, application(SUCCEEDED)).answered(INVALID),
                        "event:Invalid status:FAILED ForwardEvents"),
                arguments(
                        "a refused spec still suspends",
                        Scene.of(suspended, application(RUNNING)).answered(INVALID),
                        "SuspendApplication status:RUNNING event:EditRefused ForwardEvents"),
                arguments(
                        "and asks only once",
                        Scene.of(suspended, application(State.STOPPING).because(Reason.SUSPENDED))
                                .answered(INVALID),
                        "status:SUSPENDING event:EditRefused ForwardEvents"),
                arguments(
                        "and then stays suspended",
                        Scene.of(suspended, application(State.SUSPENDED)).answered(INVALID),
                        "status:SUSPENDED event:EditRefused ForwardEvents"),
                arguments(
                        "resuming a refused spec fails",
                        Scene.of(edited, application(State.SUSPENDED)).answered(INVALID),
                        "event:Invalid status:FAILED ForwardEvents"));
    }

    static Stream<Arguments> deletions() {
        ObjectFixture deleted = LIVE.metadata("{'deletionTimestamp':'2026-03-01T10:09:00Z'}");
        ObjectFixture orphaning = deleted.metadata("{'finalizers':['orphan']}");
        Scene missing = Scene.of(null, application(RUNNING));
        Scene remade = Scene.of(NEW.metadata("{'uid':'uid-2'}"), application(RUNNING));
        return Stream.of(
                arguments("a missing object is confirmed first", missing, "ReadLatest"),
                arguments("and its driver is looked for", missing.confirmed(), "FindDriver"),
                arguments("which proves the deletion", missing.withOwnDriver(Phase.RUNNING), "delete:uid-1"),
                arguments("once", Scene.of(null, application(RUNNING).deleting()), ""),
                arguments("a cluster without object and driver kills nothing", missing.withoutDriver(), "LogWarning"),
                arguments("nor does a namesake there", remade.withoutDriver(), "LogWarning event:Waiting"),
                arguments(
                        "unless the deletion was seen", missing.sawDeleted(LIVE).withoutDriver(), "delete:uid-1"),
                arguments(
                        "or gc knows that no driver lives",
                        Scene.of(null, application(State.RESTARTING)).withoutDriver(),
                        "delete:uid-1"),
                arguments(
                        "a finalizer on the object does not keep the driver",
                        Scene.of(deleted, application(RUNNING)).withOwnDriver(Phase.RUNNING),
                        "delete:uid-1"),
                arguments(
                        "an object made again is a new application",
                        remade.withOwnDriver(Phase.RUNNING),
                        "delete:uid-1 Submit"),
                arguments(
                        "a driver that lost its owner runs on",
                        missing.withDriver(Origin.ORPHANED, Phase.RUNNING, false),
                        "orphan:uid-1"),
                arguments(
                        "so does one that is about to",
                        Scene.of(orphaning, application(RUNNING)).withOwnDriver(Phase.RUNNING),
                        "orphan:uid-1"),
                arguments(
                        "and one that never had an owner, where the orphaning was seen",
                        missing.sawDeleted(orphaning).withOwnDriver(Phase.RUNNING),
                        "orphan:uid-1"),
                arguments(
                        "without a driver there is nothing to orphan",
                        Scene.of(orphaning, application(State.SUSPENDED)).withoutDriver(),
                        "delete:uid-1"),
                arguments(
                        "an application that came by HTTP is left alone",
                        Scene.of(null, application(RUNNING).ownedBy(null)),
                        ""),
                arguments(
                        "and so is one of the other group",
                        Scene.of(null, application(RUNNING).ownedBy(new ResourceRef("spark.apache.org", "a", 1))),
                        ""));
    }

    static Stream<Arguments> removals() {
        String minute = "{'timeToLiveSeconds':60}";
        Scene unwritten = Scene.of(LIVE.spec(minute), null).withoutDriver();
        return Stream.of(
                arguments("a missing application is confirmed first", Scene.of(DONE.spec(minute), null), "ReadLatest"),
                arguments(
                        "TTL removes the object",
                        Scene.of(DONE.spec(minute), null).withoutDriver(),
                        "DeleteObject"),
                arguments("where the end was never written, gc is asked", unwritten, "LookUp"),
                arguments("and its record counts", unwritten.lookedUp(true), "DeleteObject"),
                arguments("but never early", Scene.of(DONE.spec("{'timeToLiveSeconds':3600}"), null), "requeue:3060"),
                arguments("a refused object has its TTL too", Scene.of(REFUSED.spec(minute), null), "DeleteObject"),
                arguments("without a TTL a finished object stays, and does not run again", Scene.of(DONE, null), ""),
                arguments("nor for an edit of suspend", Scene.of(DONE.edited("{'suspend':true}"), null), ""),
                arguments(
                        "but for an edit of the run",
                        Scene.of(DONE.edited(EDIT), null).withoutDriver(),
                        "Submit"),
                arguments(
                        "one that ran and expired before its claim is claimed, not run again",
                        Scene.of(NEW, null).answered(REPEATED),
                        "claim:ACCEPTED"));
    }

    static Stream<Arguments> emptyKafka() {
        Scene live = Scene.found(LIVE);
        Scene brief = Scene.found(LIVE.spec("{'timeToLiveSeconds':60}"));
        Scene retried = Scene.found(
                LIVE.spec("{'restartPolicy':{'type':'OnFailure'}}").claimed(ClaimAnnotation.Disposition.ACCEPTED));
        ObjectFixture suspended = NEW.spec("{'suspend':true}")
                .claimed(ClaimAnnotation.Disposition.ACCEPTED)
                .status("{'applicationState':{'state':'SUSPENDED'}}");
        return Stream.of(
                arguments("a live driver is followed", live.withOwnDriver(Phase.RUNNING), FOLLOW),
                arguments("also past the TTL", brief.withOwnDriver(Phase.RUNNING), FOLLOW),
                arguments("gc is asked about a restart", live.withOwnDriver(Phase.SUCCEEDED), "CheckRestart"),
                arguments(
                        "without one its success is shown",
                        live.withOwnDriver(Phase.SUCCEEDED).restartDue(false),
                        "event:Completed status:COMPLETED"),
                arguments(
                        "or its failure",
                        live.withOwnDriver(Phase.FAILED).restartDue(false),
                        "event:DriverError status:FAILED"),
                arguments(
                        "a failure that may be retried waits",
                        retried.withOwnDriver(Phase.FAILED).restartDue(true),
                        WAIT),
                arguments(
                        "an evicted driver has no outcome",
                        live.withDriver(Origin.STOKER, Phase.SUCCEEDED, true),
                        WAIT),
                arguments("nor has a missing one", live.withoutDriver(), WAIT),
                arguments("so no TTL applies", brief.withoutDriver().lookedUp(false), WAIT),
                arguments(
                        "an object that lost its claim is known by its driver",
                        Scene.found(LIVE.reserved()).withOwnDriver(Phase.RUNNING),
                        "claim:ACCEPTED"),
                arguments(
                        "a new TTL restarts nothing",
                        Scene.found(LIVE.edited("{'timeToLiveSeconds':60}")).withOwnDriver(Phase.RUNNING),
                        FOLLOW),
                arguments(
                        "an edit ends the driver",
                        Scene.found(LIVE.edited(EDIT)).withOwnDriver(Phase.RUNNING),
                        REPLACE),
                arguments("and then runs", Scene.found(LIVE.edited(EDIT)).withoutDriver(), "Submit"),
                arguments(
                        "suspend ends it too",
                        Scene.found(LIVE.edited("{'suspend':true}")).withOwnDriver(Phase.RUNNING),
                        REPLACE),
                arguments(
                        "a resume runs",
                        Scene.found(suspended.edited("{'suspend':false}")).withoutDriver(),
                        "Submit"),
                arguments(
                        "a deletion ends a driver that has no owner reference",
                        Scene.of(null, null).sawDeleted(LIVE).withOwnDriver(Phase.RUNNING),
                        "DeleteDriver requeue:10"),
                arguments(
                        "and spares an orphan",
                        Scene.of(null, null).sawDeleted(LIVE).withDriver(Origin.ORPHANED, Phase.RUNNING, false),
                        ""));
    }

    static Stream<Arguments> olderKafka() {
        ObjectFixture second = LIVE.status("{'submissionAttempts':2}");
        ObjectFixture endedEarlier = DONE.status("{'terminationTime':'2026-03-01T10:00:30Z'}");
        return Stream.of(
                arguments(
                        "a finished object does not run again",
                        Scene.of(DONE, application(RUNNING)).withoutDriver(),
                        ""),
                arguments(
                        "nor fail because its pod is gone",
                        Scene.of(endedEarlier, application(State.FAILED).because(Reason.DRIVER_DELETED))
                                .withoutDriver(),
                        ""),
                arguments(
                        "nor wait for a retry",
                        Scene.of(endedEarlier, application(ACCEPTED).after(Reason.DRIVER_DELETED))
                                .withoutDriver(),
                        ""),
                arguments(
                        "a restart after its end shows",
                        Scene.of(DONE, application(ACCEPTED).after(Reason.COMPLETED)),
                        "status:SUBMITTED ForwardEvents"),
                arguments(
                        "a later attempt is followed, and not given an earlier one's end",
                        Scene.of(second, application(SUCCEEDED)).withOwnDriver(Phase.RUNNING),
                        FOLLOW),
                arguments(
                        "the attempts of an operator do not count",
                        Scene.of(
                                NEW.status("{'applicationState':{'state':'FAILING'},'submissionAttempts':3}"),
                                application(RUNNING)),
                        "status:RUNNING claim:ACCEPTED ForwardEvents"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"submissions", "edits", "deletions", "removals", "emptyKafka", "olderKafka"})
    void plansByTheRules(String rule, Scene scene, String expected) {
        assertThat(scene.plan()).as(rule).isEqualTo(expected);
    }

    @Test
    void gcIsToldWhichGenerationRunsAlready() {
        ObjectFixture relabelled = LIVE.metadata("{'labels':{'a':'b'}}").edited("{'timeToLiveSeconds':60}");
        ObjectFixture runBeforeKafkaWentBack = LIVE.edited(EDIT).claimed(ClaimAnnotation.Disposition.ACCEPTED);

        assertThat(Scene.of(relabelled, application(RUNNING)).actions())
                .containsExactly(new ReconcileAction.Submit(2, 1L));
        assertThat(Scene.of(runBeforeKafkaWentBack, application(RUNNING)).actions())
                .containsExactly(new ReconcileAction.Submit(2, 2L));
        assertThat(Scene.of(LIVE.edited(EDIT), application(RUNNING)).actions())
                .containsExactly(new ReconcileAction.Submit(2, null));
    }

    @Test
    void anObjectWhoseGenerationWentBackRestartsNothingAndItsNextEditCounts() {
        Given.Application fifth =
                application(RUNNING).ownedBy(new ResourceRef(ApiGroup.KUBEFLOW.group(), Given.UID, 5));

        assertThat(Scene.of(LIVE, fifth).plan()).isEqualTo("ForwardEvents");
        assertThat(Scene.of(LIVE.edited(EDIT), fifth).plan()).isEqualTo("ReadLatest");
        assertThat(Scene.of(LIVE.edited(EDIT), fifth).confirmed().actions())
                .containsExactly(new ReconcileAction.Submit(6, null));
        assertThat(Scene.of(LIVE.edited("{'timeToLiveSeconds':60}"), fifth)
                        .confirmed()
                        .actions())
                .containsExactly(new ReconcileAction.Submit(6, 5L));
    }

    @ParameterizedTest
    @EnumSource(ApiGroup.class)
    void anObjectThatWaitsSaysWhyInItsOperatorsFieldsAndOnlyOnce(ApiGroup group) {
        ObjectFixture claimed = Given.object(group).claimed(ClaimAnnotation.Disposition.ACCEPTED);
        ObjectFixture live = claimed.status(
                ResourceStatus.of(claimed.get(), application(RUNNING).get(), ""));
        for (UnaryOperator<Scene> search :
                List.<UnaryOperator<Scene>>of(Scene::withoutDriver, scene -> scene.withOwnDriver(Phase.RUNNING))) {
            ReconcileAction.WriteStatus write = (ReconcileAction.WriteStatus)
                    search.apply(Scene.found(live)).actions().get(1);

            assertThat(write.status().deepCopy().without("stoker").toString()).contains("stoker.topic-prefix");
            assertThat(write.status().at("/stoker/state").asText()).isEqualTo("RUNNING");
            assertThat(search.apply(Scene.found(live.status(write.status()))).plan())
                    .doesNotContain("status:");
        }
    }

    @Test
    void onAnEmptyKafkaGcIsToldThatTheNumberOfRunsIsUnknown() {
        assertThat(Scene.found(LIVE).withOwnDriver(Phase.FAILED).actions())
                .containsExactly(new ReconcileAction.CheckRestart(null, false));
    }

    @Test
    void anInvalidSpecShowsEveryFault() {
        Scene scene = Scene.of(NEW, null)
                .answered(INVALID, new Fault("spec.driver.memory", "no unit", null), new Fault("spec.type", "odd", 3));

        ReconcileAction.WriteStatus write =
                (ReconcileAction.WriteStatus) scene.actions().get(1);

        assertThat(write.status().at("/applicationState/errorMessage").asText())
                .isEqualTo("spec.driver.memory: no unit; spec.type: odd");
    }
}
