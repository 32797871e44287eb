package dev.stoker.service.topics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.kafka.KafkaNames;
import dev.stoker.service.topics.TopicAudit.AddToInventory;
import dev.stoker.service.topics.TopicAudit.Create;
import dev.stoker.service.topics.TopicAudit.DeleteOffsets;
import dev.stoker.service.topics.TopicAudit.Plan;
import dev.stoker.service.topics.TopicAudit.Repair;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class TopicAuditTest {
    private static final Plan SOUND = new Plan(List.of(), List.of(), Set.of());
    private static final TopicOwner GC = Optional::empty;

    private final Map<String, TopicState> found = new HashMap<>();
    private final Map<String, TopicInventory.Entry> recorded = new HashMap<>();
    private final Map<Integer, TopicInventory.Published> published = new HashMap<>();
    private TopicInventory remembered = TopicInventory.EMPTY;

    TopicAuditTest() {
        for (TopicSpec topic : TopicSpec.ALL) {
            found.put(topic.suffix(), state("first-" + topic.suffix(), 2, topic.policy()));
            recorded.put(topic.suffix(), new TopicInventory.Entry("first-" + topic.suffix(), 2, false));
        }
    }

    @Test
    void withoutAnInventoryTheTopicsAreTakenAsTheyAre() {
        recorded.clear();

        assertThat(audit(null)).isEqualTo(SOUND);
        assertThat(audit(GC).fixes())
                .hasSameSizeAs(TopicSpec.ALL)
                .allMatch(fix -> fix instanceof AddToInventory addition
                        && !addition.entry().anew());
    }

    @Test
    void anyServiceAddsTheTopicsThatTheFirstReleaseLacks() {
        recorded.clear();
        found.keySet().removeAll(Set.of("logs", "schedules", "queues"));

        assertThat(audit(null).awaited()).isEmpty();
        assertThat(audit(null).fixes())
                .containsExactly(
                        new Create(spec("logs"), 4), new Create(spec("schedules"), 4), new Create(spec("queues"), 4));
    }

    @Test
    void aTopicOfALaterReleaseCanBeLostOnceItIsRecorded() {
        found.remove("queues");

        assertThat(audit(null).awaited()).containsExactly("p.queues");
        assertThat(audit(GC).fixes()).containsExactly(new Create(spec("queues"), 2));
    }

    @Test
    void anyServiceSetsUpAnEmptyKafkaButOnlyGcItsOwnTopics() {
        recorded.clear();
        found.clear();

        assertThat(audit(null).fixes())
                .isNotEmpty()
                .allMatch(fix -> fix instanceof Create create && !create.topic().isGcOwn());
        assertThat(audit(GC).fixes()).hasSameSizeAs(TopicSpec.ALL);
    }

    @Test
    void theOthersWaitFromATopicsDeletionUntilEveryPartitionOfGcHasPublishedAgain() {
        found.remove("status");
        assertThat(audit(null).awaited()).containsExactly("p.status");
        assertThat(audit(null).fixes()).isEmpty();
        assertThat(audit(GC).fixes()).containsExactly(new Create(spec("status"), 2));

        found.put("status", state("second", 2, "compact"));
        TopicInventory.Entry anew = new TopicInventory.Entry("second", 2, true);
        assertThat(audit(null).awaited()).containsExactly("p.status");
        assertThat(audit(GC).fixes()).contains(new AddToInventory(spec("status"), anew));

        recorded.put("status", anew);
        published.put(0, new TopicInventory.Published(Set.of("second")));
        assertThat(audit(GC)).isEqualTo(SOUND);
        assertThat(audit(null).awaited()).containsExactly("p.status");

        published.put(1, new TopicInventory.Published(Set.of("second")));
        assertThat(audit(null)).isEqualTo(SOUND);
    }

    @Test
    void aTopicThatTheBrokerMadeIsNotRecordedUntilItIsRepaired() {
        TopicState automatic = state("second", 1, "delete");
        found.put("drivers", automatic);
        assertThat(audit(GC).fixes()).containsExactly(new Repair(spec("drivers"), automatic, 2, true));

        found.put("drivers", state("second", 8, "delete"));
        assertThat(audit(GC).faults()).singleElement().asString().contains("8 partitions", "stop Stoker first");
    }

    @Test
    void gcsOffsetsInALostInputAreDeletedBeforeTheNewOneIsRecorded() {
        found.put("driver-status", state("second", 2, "delete"));
        found.put("events", state("second", 2, "delete"));

        assertThat(audit(GC).fixes())
                .containsSubsequence(
                        new DeleteOffsets(spec("driver-status"), 2),
                        new AddToInventory(spec("driver-status"), new TopicInventory.Entry("second", 2, true)))
                .doesNotContain(new DeleteOffsets(spec("events"), 2));
        assertThat(audit(null).fixes()).isEmpty();
    }

    @Test
    void aLostChangelogStopsEveryServiceAndNothingIsChanged() {
        found.put("gc-applications-changelog", state("second", 2, "compact"));
        found.remove("events");

        for (Plan plan : List.of(audit(null), audit(() -> Optional.of("first-gc-applications-changelog")))) {
            assertThat(plan.faults()).singleElement().asString().contains("was deleted", "stoker restore");
            assertThat(plan.fixes()).isEmpty();
        }
    }

    @Test
    void lostStateIsNoticedEvenIfTheInventoryWentWithIt() {
        recorded.clear();
        found.keySet().removeIf(suffix -> suffix.startsWith("gc-"));

        assertThat(audit(GC).faults()).hasSize(2).allMatch(fault -> fault.contains("was deleted"));
    }

    @Test
    void aTableThatWasLostBeforeTheFirstInventoryCountsAsLost() {
        recorded.clear();
        found.remove("status");

        assertThat(audit(null).awaited()).containsExactly("p.status");
        assertThat(audit(GC).fixes())
                .contains(new AddToInventory(spec("status"), new TopicInventory.Entry("unknown", 2, false)));
    }

    @Test
    void aRunningServiceRemembersADeletedInventoryButNotOnAnotherKafka() {
        remembered = new TopicInventory(Map.copyOf(recorded), Map.of());
        recorded.clear();
        found.put("status", state("second", 1, "delete"));
        assertThat(audit(null).awaited()).contains("p.status");
        assertThat(audit(GC).fixes())
                .contains(new AddToInventory(spec("status"), new TopicInventory.Entry("first-status", 2, false)));

        found.replaceAll(
                (suffix, state) -> state("other-" + suffix, 2, spec(suffix).policy()));
        assertThat(audit(null)).isEqualTo(SOUND);
    }

    @Test
    void aTopicThatIsNewInThisReleaseDoesNotWaitForGcsUpgrade() {
        recorded.remove("schedules");
        found.remove("schedules");

        assertThat(audit(null).fixes()).containsExactly(new Create(spec("schedules"), 4));
    }

    @Test
    void consentCoversOneLossOnly() {
        found.remove("gc-receipts-changelog");

        assertThat(audit(() -> Optional.of("an-earlier-one")).faults())
                .singleElement()
                .asString()
                .contains("stoker.gc.accept-loss=first-gc-receipts-changelog");
        assertThat(audit(() -> Optional.of("first-gc-receipts-changelog")).fixes())
                .containsExactly(new Create(spec("gc-receipts-changelog"), 2));
    }

    @Test
    void addedPartitionsAndWrongPoliciesAreNamedWithTheirCures() {
        found.put("rekeyed", state("first-rekeyed", 3, "delete"));
        found.put("submit", state("first-submit", 2, "compact"));
        found.put("launches", state("first-launches", 2, "compact,delete"));

        assertThat(audit(null).faults())
                .satisfiesExactly(
                        fault -> assertThat(fault).contains("--topic p.submit --add-config cleanup.policy=delete"),
                        fault -> assertThat(fault).contains("p.rekeyed has 3 partitions, and had 2", "Delete"),
                        fault -> assertThat(fault).contains("--topic p.launches --add-config cleanup.policy=compact"));
    }

    @Test
    void settingsThatCannotBeReadStopNothing() {
        found.replaceAll((suffix, state) ->
                new TopicState(state.id(), state.partitions(), 1, TopicState.Configs.UNKNOWN, Map.of()));

        assertThat(audit(GC)).isEqualTo(SOUND);
    }

    @Test
    void anUnfinishedRestoreStopsEverything() {
        found.clear();
        found.put(KafkaNames.RESTORING_TOPIC, state("any", 1, "delete"));

        assertThat(audit(GC).faults()).singleElement().asString().contains("restore");
        assertThat(audit(GC).fixes()).isEmpty();
    }

    private Plan audit(TopicOwner owner) {
        return new TopicAudit("p.", 4, owner, found, new TopicInventory(recorded, published), remembered).plan();
    }

    private static TopicSpec spec(String suffix) {
        return TopicSpec.ALL.stream()
                .filter(topic -> topic.suffix().equals(suffix))
                .findAny()
                .orElseThrow();
    }

    private static TopicState state(String id, int partitions, String policy) {
        return new TopicState(
                id, partitions, 1, new TopicState.Configs(Map.of("cleanup.policy", policy), Set.of()), Map.of(0, 7L));
    }
}
