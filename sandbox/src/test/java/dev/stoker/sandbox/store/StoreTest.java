package dev.stoker.sandbox.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
    private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");
    private static final ObjectAddress DRIVER = new ObjectAddress(ResourceTypes.PODS, "team", "driver");

    @TempDir
    Path folder;

    private Storage storage;
    private Deletions deletions;
    private ObjectUpdates writes;
    private final List<String> seen = new ArrayList<>();

    @BeforeEach
    void open() {
        Clock clock = Clock.fixed(NOW, ZoneOffset.UTC);
        storage = new Storage(folder, NOW);
        deletions = new Deletions(storage, clock);
        writes = new ObjectUpdates(storage, deletions, clock);
    }

    @Test
    void aBoundPodStaysUntilItsGracePeriodIsEndedAlsoThroughUpdates() {
        pod("driver", "");
        writes.bind(DRIVER, yaml("target: {name: node}"));

        deletions.delete(DRIVER, ObjectJson.object());
        patch("status: {phase: Running}", true);
        patch("metadata: {labels: {a: b}}", false);

        assertThat(ObjectJson.meta(storage.get(DRIVER), "deletionTimestamp")).isEqualTo("2026-01-01T00:00:30Z");
        deletions.delete(DRIVER, yaml("gracePeriodSeconds: 0"));
        assertThat(storage.find(DRIVER)).isEmpty();
    }

    @Test
    void aPodThatNoNodeRunsGoesAtOnce() {
        pod("driver", "");
        deletions.delete(DRIVER, ObjectJson.object());
        assertThat(storage.find(DRIVER)).isEmpty();
    }

    @Test
    void aFinalizerHoldsAnObjectUntilItIsTakenOff() {
        pod("driver", ", finalizers: [example.com/hold]");
        deletions.delete(DRIVER, ObjectJson.object());
        assertThat(storage.find(DRIVER)).isPresent();

        patch("metadata: {finalizers: null}", false);
        assertThat(storage.find(DRIVER)).isEmpty();
    }

    @Test
    void deletionCascadesThroughOwnersAndTakesALateDependentToo() {
        ObjectNode driver = pod("driver", "");
        pod("grandchild", ownedBy(pod("executor", ownedBy(driver))));
        pod("other", "");

        deletions.delete(DRIVER, ObjectJson.object());
        pod("late", ownedBy(driver));

        assertThat(podNames()).containsExactly("other");
    }

    @Test
    void anEvictionThatIsADryRunOrIsRefusedLeavesThePodUnmarked() {
        ObjectNode before = pod("driver", "").deepCopy();

        writes.evict(DRIVER, yaml("deleteOptions: {dryRun: [All]}"));
        assertThat(storage.get(DRIVER)).isEqualTo(before);

        assertRefused(409, () -> writes.evict(DRIVER, yaml("deleteOptions: {preconditions: {uid: other}}")));
        assertThat(storage.get(DRIVER)).isEqualTo(before);
    }

    @Test
    void anEvictionThatNamesThePresentVersionIsCarriedOut() {
        String version = ObjectJson.meta(pod("driver", ""), "resourceVersion");

        writes.evict(DRIVER, yaml("deleteOptions: {preconditions: {resourceVersion: '" + version + "'}}"));

        assertThat(podNames()).isEmpty();
    }

    @Test
    void orphanedDependentsStay() {
        pod("executor", ownedBy(pod("driver", "")));
        deletions.delete(DRIVER, yaml("propagationPolicy: Orphan"));
        deletions.sweep();
        assertThat(podNames()).containsExactly("executor");
    }

    @Test
    void aNamespaceTakesItsContentsAlong() {
        pod("driver", "");
        deletions.delete(new ObjectAddress(ResourceTypes.NAMESPACES, "", "team"), ObjectJson.object());
        assertThat(podNames()).isEmpty();
    }

    @Test
    void anotherUidOrAnOldVersionIsAConflict() {
        ObjectNode first = pod("driver", "").deepCopy();
        patch("metadata: {labels: {a: b}}", false);

        assertRefused(409, () -> deletions.delete(DRIVER, yaml("preconditions: {uid: other}")));
        assertRefused(409, () -> writes.replace(DRIVER, first, false));
        assertRefused(409, () -> writes.replace(DRIVER, first, true));
        assertRefused(409, () -> pod("driver", ""));
    }

    @Test
    void onlyTheSpecAdvancesTheGenerationAndOnlyTheSubresourceWritesStatus() {
        pod("driver", "");
        patch("status: {phase: Running}\nspec: {hostname: ignored}", true);
        patch("status: {phase: Failed}\nmetadata: {labels: {a: b}}", false);
        assertThat(ObjectJson.meta(storage.get(DRIVER), "generation")).isEqualTo("1");

        ObjectNode edited = patch("spec: {activeDeadlineSeconds: 5}", false);
        assertThat(ObjectJson.meta(edited, "generation")).isEqualTo("2");
        assertThat(edited.at("/status/phase").asText()).isEqualTo("Running");
        assertThat(edited.get("spec").has("hostname")).isFalse();
    }

    @Test
    void aWatchGetsEachLaterChangeOnceAsItsSelectorSeesIt() {
        pod("before", ", labels: {role: driver}");
        long listed = storage.version();
        pod("driver", ", labels: {role: driver}");
        patch("metadata: {labels: {role: driver}}", false);
        watch("role=driver", listed);
        patch("status: {phase: Running}", true);
        patch("metadata: {labels: {role: other}}", false);
        deletions.delete(DRIVER, ObjectJson.object());

        assertThat(seen).containsExactly("ADDED driver", "MODIFIED driver", "DELETED driver");
    }

    @Test
    void historyIsBoundedAndAWatchFromBeforeItIsRefused() {
        ObjectCollection shelf = new ObjectCollection(1);
        for (long version = 2; version <= ObjectCollection.HISTORY + 2; version++) {
            shelf.put(DRIVER, ObjectJson.object(), version);
        }
        assertRefused(410, () -> shelf.watch(Selector.ALL, 1, (type, object) -> seen.add(type)));
        shelf.watch(Selector.ALL, 2, (type, object) -> seen.add(type));
        assertThat(seen).hasSize(ObjectCollection.HISTORY);
    }

    @Test
    void objectsAndOwnersSurviveARestartButOldVersionsCannotBeWatched() {
        ObjectNode driver = pod("driver", "");
        pod("executor", ownedBy(driver));

        open();

        assertThat(storage.get(DRIVER)).isEqualTo(driver);
        assertRefused(410, () -> watch("", Long.parseLong(ObjectJson.meta(driver, "resourceVersion"))));
        deletions.delete(DRIVER, ObjectJson.object());
        open();
        assertThat(podNames()).isEmpty();
    }

    @Test
    void uidsAreRandomSoThatNoRestartRepeatsOne() {
        assertThat(UUID.fromString(ObjectJson.meta(pod("driver", ""), "uid")).version())
                .isEqualTo(4);
    }

    @Test
    void eventsAreKeptForAnHour() {
        ObjectNode event = writes.create(ResourceTypes.EVENTS, "team", yaml("metadata: {generateName: e-}"));
        Instant made = Instant.parse(ObjectJson.meta(event, "creationTimestamp"));

        new Deletions(storage, Clock.fixed(made.plus(Duration.ofMinutes(59)), ZoneOffset.UTC)).sweep();
        assertThat(storage.list(ResourceTypes.EVENTS, Selector.ALL)).hasSize(1);
        new Deletions(storage, Clock.fixed(made.plus(Duration.ofMinutes(61)), ZoneOffset.UTC)).sweep();
        assertThat(storage.list(ResourceTypes.EVENTS, Selector.ALL)).isEmpty();
    }

    @Test
    void malformedObjectsAreRefusedAndDryRunsKeepNothing() {
        assertRefused(422, () -> pod("../up", ""));
        assertRefused(400, () -> pod("driver", ", namespace: elsewhere"));
        assertRefused(400, () -> pod("driver", ", labels: [a]"));
        assertRefused(
                400,
                () -> writes.create(ResourceTypes.PODS, "team", yaml("metadata: {name: a}\nspec: {containers: 3}")));
        writes.dryRun()
                .create(ResourceTypes.PODS, "team", yaml("metadata: {name: a}\nspec: {containers: [{name: a}]}"));
        assertThat(podNames()).isEmpty();
    }

    private ObjectNode pod(String name, String moreMetadata) {
        String text = "metadata: {name: '" + name + "'" + moreMetadata + "}\nspec: {containers: [{name: spark}]}";
        return writes.create(ResourceTypes.PODS, "team", yaml(text));
    }

    private ObjectNode patch(String patch, boolean status) {
        return writes.patch(DRIVER, Patch.MERGE, yaml(patch), status);
    }

    private void watch(String labels, long from) {
        storage.watch(
                ResourceTypes.PODS,
                Selector.of("", labels, ""),
                from,
                (type, pod) -> seen.add(type + " " + ObjectJson.meta(pod, "name")));
    }

    private List<String> podNames() {
        return storage.list(ResourceTypes.PODS, Selector.ALL).stream()
                .map(pod -> ObjectJson.meta(pod, "name"))
                .toList();
    }

    private static String ownedBy(ObjectNode owner) {
        return ", ownerReferences: [{uid: '" + ObjectJson.meta(owner, "uid") + "'}]";
    }

    private static ObjectNode yaml(String text) {
        return ObjectJson.asObject(ObjectJson.parse(text));
    }

    private static void assertRefused(int code, ThrowingCallable call) {
        assertThatThrownBy(call).isInstanceOfSatisfying(ApiException.class, e -> assertThat(e.code())
                .isEqualTo(code));
    }
}
