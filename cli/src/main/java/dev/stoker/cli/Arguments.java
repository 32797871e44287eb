package dev.stoker.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Puts the command's name first, wherever the user put it, and supplies {@code submit} for spark-submit's flags. */
final class Arguments {
    private static final Set<String> MAY_COME_FIRST = Set.of(
            "-n", "--namespace", "-s", "--server", "--token", "--kubeconfig", "--context", "--certificate-authority");
    private static final Set<String> OF_THE_PROGRAM = Set.of("-h", "--help", "-V", "--version");

    private Arguments() {}

    static List<String> commandFirst(List<String> given) {
        int index = 0;
        while (index < given.size() && MAY_COME_FIRST.contains(given.get(index).split("=", 2)[0])) {
            index += given.get(index).contains("=") ? 1 : 2;
        }
        if (index >= given.size()) {
            return List.of("--help");
        }
        String word = given.get(index);
        if (OF_THE_PROGRAM.contains(word)) {
            return List.of(word);
        }
        List<String> arguments = new ArrayList<>(given);
        boolean sparkSubmit = word.startsWith("-") || word.matches("(?i).*\\.(jar|py|r)");
        arguments.add(0, sparkSubmit ? "submit" : arguments.remove(index));
        return arguments;
    }
}
