package dev.stoker.spec.draft;

import dev.stoker.spec.pod.SparkVolume;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The volumes that Spark adds to a role's pod and mounts in its container. */
public final class SparkVolumes {
    private static final Pattern MOUNT_PATH = Pattern.compile("[^.]+\\.(.+)\\.mount\\.path");

    private SparkVolumes() {}

    /** Those that the role's settings ask for. */
    public static List<SparkVolume> inSettings(Role role, Settings settings) {
        List<SparkVolume> volumes = new ArrayList<>();
        settings.under(role.kubernetes("secrets."))
                .forEach((secret, path) ->
                        volumes.add(new SparkVolume(secret + "-volume", path.value(), path.origin())));
        settings.under(role.kubernetes("volumes.")).forEach((key, path) -> {
            Matcher name = MOUNT_PATH.matcher(key);
            if (name.matches()) {
                volumes.add(new SparkVolume(name.group(1), path.value(), path.origin()));
            }
        });
        return volumes;
    }

    /** @param defaultLocalDirs where Spark mounts scratch volumes in a pod that brings none; empty for a place of its own choice */
    static List<SparkVolume> of(PodDraft pod, Settings settings, List<String> defaultLocalDirs) {
        List<SparkVolume> volumes = new ArrayList<>();
        if (pod.role() == Role.DRIVER) {
            volumes.add(new SparkVolume("spark-conf-volume-driver", "/opt/spark/conf", null));
            volumes.add(new SparkVolume("pod-template-volume", "/opt/spark/pod-template", null));
        } else if (!settings.isTrue(Role.EXECUTOR.kubernetes("disableConfigMap"))) {
            volumes.add(new SparkVolume("spark-conf-volume-exec", "/opt/spark/conf", null));
        }
        if (localDirs(pod, settings).isEmpty()) {
            for (int i = 0; i < Math.max(1, defaultLocalDirs.size()); i++) {
                volumes.add(new SparkVolume(
                        SparkVolume.LOCAL_DIR + (i + 1),
                        defaultLocalDirs.isEmpty() ? "" : defaultLocalDirs.get(i),
                        null));
            }
        }
        volumes.addAll(inSettings(pod.role(), settings));
        return volumes;
    }

    /** Where the manifest mounts scratch volumes in the Spark container. */
    public static List<String> localDirs(PodDraft pod, Settings settings) {
        return Stream.concat(
                        pod.currentContainer()
                                .path("volumeMounts")
                                .valueStream()
                                .map(mount -> new SparkVolume(
                                        mount.path("name").asText(),
                                        mount.path("mountPath").asText(),
                                        null)),
                        inSettings(pod.role(), settings).stream())
                .filter(mount -> mount.name().startsWith(SparkVolume.LOCAL_DIR))
                .map(SparkVolume::path)
                .toList();
    }

    static List<String> configuredLocalDirs(Settings settings) {
        String folders = settings.get("spark.local.dir");
        return folders == null ? List.of() : List.of(folders.split(","));
    }
}
