package dev.stoker.cli.failure;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;

/** Ends a command with a plain sentence that names the cure. */
public class CommandException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Exit exit;

    public CommandException(Exit exit, String sentence) {
        super(sentence, null, false, false);
        this.exit = exit;
    }

    /** The user asked for something that cannot be. */
    public static CommandException invalid(String sentence) {
        return new CommandException(Exit.INVALID, sentence);
    }

    /** A file that the user named cannot be read. */
    public static CommandException unreadable(Object file, IOException cause) {
        return invalid("Cannot read " + file + ": " + reason(cause) + ".");
    }

    /** Why a file cannot be read, without its name. */
    public static String reason(IOException cause) {
        return cause instanceof NoSuchFileException
                ? "there is no such file"
                : cause instanceof AccessDeniedException ? "permission denied" : String.valueOf(cause.getMessage());
    }

    public Exit exit() {
        return exit;
    }

    public String sentence() {
        return String.valueOf(getMessage());
    }
}
