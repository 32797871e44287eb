package dev.stoker.gc.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.engine.Store;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.context.StoredSpec;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoredSpecTest {
    private static final String MANIFEST = """
            apiVersion: spark.apache.org/v1
            kind: SparkApplication
            metadata: {name: app, namespace: default}
            spec:
              mainClass: Main
              jars: local:///app.jar
              runtimeVersions: {sparkVersion: 4.0.1}
              applicationTolerations: {resourceRetainPolicy: OnFailure}
            """;

    @Test
    void formatVersion1FindsWhatTheManifestStatesAndThisOneWhatRuns(@TempDir Path folder) throws Exception {
        Reading reading = new ManifestReader(ReaderSettings.DEFAULT)
                .read(MANIFEST.getBytes(UTF_8), new ReadOptions(null, Map.of(), null, "seed"));
        assertThat(reading.statedSpec().policy()).isNotEqualTo(reading.spec().policy());

        try (Rig rig = new Rig(folder, 1)) {
            rig.send(Topic.SUBMIT, MANIFEST);
            byte[] stored = rig.store(Store.SPECS.storeName()).get("default/app");

            assertThat(RecordJson.mapper().readValue(stored, ApplicationSpec.class))
                    .isEqualTo(reading.statedSpec());
            assertThat(StoredSpec.read(RecordJson.mapper().readTree(stored))).isEqualTo(reading.spec());
        }
    }
}
