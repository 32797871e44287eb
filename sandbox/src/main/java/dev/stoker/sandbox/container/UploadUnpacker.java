package dev.stoker.sandbox.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.spec.Upload;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.IOException;
import java.util.List;

/** Runs the one init container that a driver cannot do without: the submitter's, which unpacks uploaded files. */
final class UploadUnpacker {
    private UploadUnpacker() {}

    static boolean isIt(Container container) {
        List<String> command = container.getCommand();
        return container.getName().equals(Upload.VOLUME)
                && command.size() == 5
                && command.equals(List.of("tar", "-xzf", command.get(2), "-C", Upload.FOLDER));
    }

    static void run(Pod pod, VolumeFiles volumes) throws IOException {
        for (Container container : pod.getSpec().getInitContainers()) {
            if (isIt(container)) {
                PathMap paths = new PathMap(volumes.mountAll(container));
                run(container.getCommand().stream().map(paths::rewrite).toList());
            }
        }
    }

    private static void run(List<String> command) throws IOException {
        Process tar = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(tar.getInputStream().readAllBytes(), UTF_8);
        if (tar.onExit().join().exitValue() != 0) {
            throw CannotStartException.unsupported("The uploaded files could not be unpacked: " + output.strip());
        }
    }
}
