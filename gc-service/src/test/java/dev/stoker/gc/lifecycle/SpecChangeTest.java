package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.annotated;
import static dev.stoker.gc.Manifests.apache;
import static dev.stoker.gc.Manifests.kubeflow;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.State;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import dev.stoker.gc.lifecycle.requests.Fingerprints;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Only the user's own change restarts a job. */
class SpecChangeTest {
    private static final String IMAGE = "spark.kubernetes.container.image";
    private static final String PLAIN = kubeflow().replace("  image: spark\n", "");
    private static final ReaderSettings NEW_DEFAULT = new ReaderSettings("apache/spark:4.1.0", Map.of(), Set.of());
    private static final ReaderSettings NEW_LIST =
            new ReaderSettings(ReaderSettings.DEFAULT_IMAGE, Map.of("4.0", "corp/runtime:7"), Set.of());

    private final World world = new World();

    @ParameterizedTest(name = "stored by an earlier release: {0}")
    @ValueSource(booleans = {false, true})
    void theServersImageRestartsNothingAndHoldsFromTheNextAttempt(boolean earlier) throws Exception {
        world.submit(Mode.CREATE, PLAIN, "night", null);
        world.running();
        if (earlier) {
            world.forgetFingerprint();
        }

        assertThat(send(Mode.CREATE, PLAIN, NEW_DEFAULT, "night").warnings())
                .noneMatch(warning -> warning.contains("different manifest"));
        assertThat(send(Mode.CREATE, PLAIN, NEW_DEFAULT, null).result()).isEqualTo(Result.UNCHANGED);
        assertThat(send(Mode.APPLY, PLAIN, NEW_DEFAULT, null).result()).isEqualTo(Result.UNCHANGED);
        assertThat(send(Mode.APPLY, PLAIN, NEW_LIST, null).result()).isEqualTo(Result.UNCHANGED);
        assertThat(world.state()).isEqualTo(State.RUNNING);

        world.command(ApplicationInput.Verb.RESTART);
        assertThat(((RunDriver) world.removed().order()).workload().conf()).containsEntry(IMAGE, "corp/runtime:7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"image: apache/spark:4.1.0", "arguments: [new]", "restartPolicy: {type: Always}"})
    void anEditStillRestartsWhatAnEarlierReleaseStored(String edit) throws Exception {
        world.submit(PLAIN);
        world.running().forgetFingerprint();

        send(Mode.APPLY, PLAIN.stripTrailing() + "\n  " + edit, NEW_DEFAULT, null);

        assertThat(world.order()).isInstanceOf(RemoveDriver.class);
    }

    @Test
    void soDoesAnotherSparkVersion() throws Exception {
        world.submit(PLAIN);
        world.running().forgetFingerprint();

        send(Mode.APPLY, PLAIN.replace("4.0.1", "4.1.0"), NEW_DEFAULT, null);

        assertThat(world.order()).isInstanceOf(RemoveDriver.class);
    }

    @Test
    void namingTheNewDefaultRestartsADriverThatBeganWithTheOld() throws Exception {
        world.submit(PLAIN);
        world.running();
        send(Mode.APPLY, PLAIN, NEW_DEFAULT, null);

        send(Mode.APPLY, kubeflow().replace("image: spark", "image: apache/spark:4.1.0"), NEW_DEFAULT, null);

        assertThat(world.order()).isInstanceOf(RemoveDriver.class);
    }

    @Test
    void anotherSpellingOfTheSameNumberRestartsNothing() {
        world.submit(kubeflow("driver: {terminationGracePeriodSeconds: 1000}"));

        assertThat(world.running()
                        .apply(kubeflow("driver: {terminationGracePeriodSeconds: 1_000}"))
                        .result())
                .isEqualTo(Result.UNCHANGED);
    }

    @Test
    void anObjectsMetadataRestartsNothingAlsoWhenTheTtlIsEditedNext() {
        String relabelled = annotated("stoker.dev/retain-driver: Never", "timeToLiveSeconds: 60")
                .replace("name: app,", "name: app, labels: {team: a},");
        world.submit(Mode.APPLY, kubeflow(), null, object(1, null));
        world.running().submit(Mode.APPLY, relabelled, null, object(2, null));

        assertThat(world.state()).isEqualTo(State.RUNNING);
        assertThat(world.status().labels()).containsEntry("team", "a");

        world.submit(Mode.APPLY, relabelled + "  arguments: [new]", null, object(3, null));
        assertThat(((RunDriver) world.removed().order()).workload().conf())
                .containsEntry("spark.kubernetes.driver.label.team", "a");
    }

    @Test
    void anObjectsWordThatItRunsAlreadyCountsUnlessALaterGenerationWasApplied() {
        world.submit(Mode.APPLY, kubeflow(), null, object(1, null));
        world.running().forgetFingerprint();

        world.submit(Mode.APPLY, kubeflow("arguments: [second]"), null, object(2, 2L));
        assertThat(world.state()).isEqualTo(State.RUNNING);
        assertThat(world.status().resource()).isEqualTo(object(2, null));

        world.submit(Mode.APPLY, kubeflow(), null, object(3, 1L));
        assertThat(world.state()).isEqualTo(State.RESTARTING);
    }

    @Test
    void theFingerprintIgnoresOrderQuotesNullsVariablesAndWhatRestartsNothing() throws Exception {
        String respelt = """
                {"spec": {"mainApplicationFile": "local:///main.jar", "mainClass": "${MAIN}", "driver": {"cores": "2"},
                  "sparkVersion": "4.0.1", "type": "Scala", "image": "spark", "proxyUser": null, "timeToLiveSeconds": 5},
                 "metadata": {"namespace": "default", "name": "app", "labels": {}, "annotations": {"note": "n"}},
                 "kind": "SparkApplication", "apiVersion": "sparkoperator.k8s.io/v1beta2"}
                """;

        assertThat(digest(respelt, null)).isEqualTo(digest(kubeflow("driver: {cores: 2}"), null));
        assertThat(digest(apache("ttlAfterStopMillis: 5"), null)).isEqualTo(digest(apache(""), null));
        assertThat(digest(annotated("stoker.dev/timeout-seconds: '5'"), null)).isNotEqualTo(digest(kubeflow(), null));
    }

    @Test
    void uploadsCountByTheirContent() throws Exception {
        String manifest = kubeflow().replace("local:///main.jar", "main.jar");

        assertThat(digest(manifest, zip("one", 0)))
                .isEqualTo(digest(manifest, zip("one", 9)))
                .isNotEqualTo(digest(manifest, zip("two", 0)));
    }

    /** Stored fingerprints are compared with those that later releases take. */
    @Test
    void theDigestOfAManifestNeverChanges() throws Exception {
        assertThat(digest(kubeflow(), null))
                .isEqualTo("5340dbda5ad898480e402e0ff21cb5538111bcbf8bc35309ec14fbe6daefc706");
    }

    private RequestAnswered send(Mode mode, String manifest, ReaderSettings settings, String key)
            throws InvalidManifestException {
        Reading reading = new ManifestReader(settings)
                .read(manifest.getBytes(UTF_8), new ReadOptions(null, Map.of(), key, "seed"));
        return world.ask(new ApplicationInput.Submit(world.sender(null), mode, reading, "fresh"));
    }

    private String digest(String manifest, String upload) throws InvalidManifestException {
        Reading reading = new ManifestReader(ReaderSettings.DEFAULT)
                .read(manifest.getBytes(UTF_8), new ReadOptions(null, Map.of("MAIN", "Main"), null, "seed", upload));
        return Fingerprints.of(new ApplicationInput.Submit(world.sender(null), Mode.APPLY, reading, "fresh"), false)
                .digest();
    }

    private static ResourceRef object(long generation, Long sameRunAs) {
        return new ResourceRef("sparkoperator.k8s.io", "object", generation, sameRunAs);
    }

    private static String zip(String content, int level) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(level);
            zip.putNextEntry(new ZipEntry("main.jar"));
            zip.write(content.getBytes(UTF_8));
        }
        return Base64.getEncoder().encodeToString(bytes.toByteArray());
    }
}
