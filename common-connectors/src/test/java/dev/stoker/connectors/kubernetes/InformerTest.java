package dev.stoker.connectors.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.connectors.kubernetes.ScriptedApi.OpenWatch;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.StatusBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InformerTest implements Informer.Listener<Pod> {
    private static final Watched<Pod> PODS = Watched.all("pods", KubernetesClient::pods);

    private final ScriptedApi api = new ScriptedApi();
    private final List<String> heard = new CopyOnWriteArrayList<>();
    private final AtomicInteger callsToFail = new AtomicInteger();
    private Informer informer;

    @AfterEach
    void stop() {
        informer.close();
        api.close();
    }

    @Override
    public void onChanged(Pod pod) {
        if (callsToFail.getAndDecrement() > 0) {
            throw new IllegalStateException("a listener's fault, on purpose");
        }
        heard.add(pod.getMetadata().getUid() + "@" + pod.getMetadata().getResourceVersion());
    }

    @Override
    public void onDeleted(String namespace, String name, String uid, Pod last) {
        heard.add(uid + (last == null ? " vanished" : " deleted"));
    }

    private void start(Watched<Pod> watched, String... namespaces) {
        informer = new Informers(api.client, Set.of(namespaces)).start(watched, this);
    }

    private static ConditionFactory await() {
        return Awaitility.await().atMost(Duration.ofSeconds(60)).pollInterval(Duration.ofMillis(10));
    }

    private void awaitHeard(String... all) {
        await().untilAsserted(() -> assertThat(heard).containsExactly(all));
    }

    /** A pod's name is the first letter of its uid. */
    private static Pod pod(String uid, int version) {
        return new PodBuilder()
                .withNewMetadata()
                .withNamespace("team")
                .withName(uid.substring(0, 1))
                .withUid(uid)
                .withResourceVersion(Integer.toString(version))
                .endMetadata()
                .build();
    }

    @Test
    void aWatchThatEndsGoesOnFromTheLastVersionOrBookmark() throws InterruptedException {
        api.pods = List.of(pod("a1", 1), pod("b1", 2));
        start(PODS);
        OpenWatch first = api.nextWatch();
        first.send("MODIFIED", pod("a1", 11));
        first.send("DELETED", pod("b1", 12));
        first.send("BOOKMARK", pod("-", 20));
        first.socket().close();

        assertThat(List.of(first.from(), api.nextWatch().from())).containsExactly("10", "20");
        awaitHeard("a1@1", "b1@2", "a1@11", "b1 deleted");
    }

    @ParameterizedTest
    @CsvSource({"1, 1000, 20", "60, 0, 10"})
    void withoutBookmarksOnlyAWatchThatLastedItsTimeMovesOnToTheVersionFromBeforeIt(
            int seconds, long closedAfterMillis, String next) throws InterruptedException {
        start(PODS.withOwnBookmarks(Duration.ofSeconds(seconds)));
        OpenWatch first = api.nextWatch();
        api.version = "20";
        first.send("ADDED", pod("a1", 10));
        first.socket().close();
        OpenWatch quiet = api.nextWatch();
        api.version = "30";

        Thread.sleep(closedAfterMillis);
        quiet.socket().close();

        assertThat(quiet.timeoutSeconds()).isEqualTo(Integer.toString(seconds));
        assertThat(List.of(quiet.from(), api.nextWatch().from())).containsExactly("10", next);
    }

    @Test
    void afterA410OnlyWhatWasMissedIsTold() throws InterruptedException {
        api.pods = List.of(pod("a1", 1), pod("b1", 2), pod("c1", 3));
        start(PODS);
        OpenWatch watch = api.nextWatch();

        api.pods = List.of(pod("a1", 1), pod("b2", 9));
        watch.send(
                "ERROR",
                new StatusBuilder().withCode(410).withMessage("too old").build());

        awaitHeard("a1@1", "b1@2", "c1@3", "b1 vanished", "b2@9", "c1 vanished");
    }

    @Test
    void watchesThatCloseAtOnceWithoutA410LeadToANewList() throws InterruptedException {
        start(PODS);
        OpenWatch watch = api.nextWatch();
        api.pods = List.of(pod("a1", 1));

        while (heard.isEmpty()) {
            watch.socket().close();
            watch = api.nextWatch();
        }

        awaitHeard("a1@1");
    }

    @Test
    void anEventThatCannotBeDecodedStopsNothing() throws InterruptedException {
        start(PODS);
        OpenWatch watch = api.nextWatch();
        api.pods = List.of(pod("a1", 1));

        while (heard.isEmpty()) {
            watch.socket().writeTextMessage("{not json");
            watch = api.nextWatch();
        }

        awaitHeard("a1@1");
    }

    @Test
    void anApiServerThatIsDownAtFirstOrLaterIsWaitedForAndShown() throws InterruptedException {
        api.status = 500;
        start(PODS);
        await().until(() -> informer.trouble().orElse("").contains("HTTP 500"));
        assertThat(informer.synced()).isNotDone();

        api.status = 200;
        OpenWatch watch = api.nextWatch();
        await().until(() -> informer.trouble().isEmpty());
        assertThat(informer.synced()).isDone();

        api.status = 403;
        watch.socket().close();
        await().until(() -> informer.trouble().orElse("").contains("HTTP 403"));
    }

    @ParameterizedTest
    @CsvSource({"7, 7", "20, 10"})
    void afterAnOutageItListsAgainOnlyIfTheVersionsWentBack(int before, String watchedFrom)
            throws InterruptedException {
        start(PODS);
        OpenWatch watch = api.nextWatch();
        watch.send("ADDED", pod("a1", before));
        awaitHeard("a1@" + before);

        api.status = 500;
        watch.socket().close();
        await().until(() -> informer.trouble().isPresent());
        api.status = 200;

        assertThat(api.nextWatch().from()).isEqualTo(watchedFrom);
    }

    @Test
    void anOptionalKindThatIsMissingIsNoTroubleAndIsFollowedOnceItComes() {
        api.status = 404;
        api.pods = List.of(pod("a1", 1));
        start(PODS.whereInstalled());
        await().until(() -> informer.trouble().isEmpty());
        assertThat(informer.synced()).isNotDone();

        api.status = 200;

        awaitHeard("a1@1");
    }

    @Test
    void aKindWhoseRightsAreOptionalIsNoTroubleWithoutThemAndIsFollowedOnceTheyCome() {
        api.status = 403;
        api.pods = List.of(pod("a1", 1));

        start(PODS.whereAllowed());
        await().until(() -> informer.trouble().isEmpty());
        assertThat(informer.synced()).isNotDone();

        api.status = 200;

        awaitHeard("a1@1");
    }

    @Test
    void aChangeThatTheListenerFailedOnIsToldAgain() {
        api.pods = List.of(pod("a1", 1));
        callsToFail.set(1);

        start(PODS);

        awaitHeard("a1@1");
    }

    @Test
    void withAListOfNamespacesNothingIsAskedOfTheWholeCluster() {
        start(PODS, "red", "blue");

        await().until(() -> informer.trouble().isEmpty());

        assertThat(api.paths).containsOnly("/api/v1/namespaces/red/pods", "/api/v1/namespaces/blue/pods");
    }
}
