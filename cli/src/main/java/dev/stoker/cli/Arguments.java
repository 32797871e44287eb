package dev.stoker.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Puts the command's name first, wherever the user put it, and supplies {@code submit} for spark-submit's flags. */
final class Arguments {
    private static final Set<String> MAY_COME_FIRST = Set.of(
            "-n", "--namespace", "-s", "--server", "--token", "--kubeconfig", "--context", "--certificate-authority");
    private static final Set<String> OF_THE_PROGRAM = Set.of("-h", "--help", "-V", "--version");
    private static final Set<String> GROUPS = Set.of("schedule", "schedules", "queue", "queues");

    private Arguments() {}

    static List<String> commandFirst(List<String> given) {
        int index = nextWord(given, 0);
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
        int member = nextWord(arguments, 1);
        if (GROUPS.contains(word) && member < arguments.size()) {
            arguments.add(1, arguments.remove(member));
        }
        return arguments;
    }

    /** The index of the first word from there on that is no option of those that may come first. */
    private static int nextWord(List<String> words, int start) {
        int index = start;
        while (index < words.size() && MAY_COME_FIRST.contains(words.get(index).split("=", 2)[0])) {
            index += words.get(index).contains("=") ? 1 : 2;
        }
        return index;
    }
}
