package dev.stoker.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Results go to standard output; progress, warnings and errors to standard error. */
public final class Terminal {
    private final PrintStream out;
    private final PrintStream err;
    private final boolean colour;
    private volatile @Nullable String farewell;

    public Terminal(OutputStream out, OutputStream err, boolean colour) {
        this.out = new PrintStream(out, false, UTF_8);
        this.err = new PrintStream(err, true, UTF_8);
        this.colour = colour;
    }

    public void print(StyledText line) {
        print(List.of(line));
    }

    public void print(List<StyledText> lines) {
        StringBuilder all = new StringBuilder();
        lines.forEach(line -> all.append(line.render(colour)).append('\n'));
        printDocument(all.toString());
    }

    /** Prints JSON, YAML or a script, whose own syntax has escaped every control character. */
    public void printDocument(String document) {
        out.print(document);
        flush();
    }

    /** Passes bytes through untouched, where the user asked for exactly that. */
    public void copy(InputStream bytes) throws IOException {
        byte[] buffer = new byte[8192];
        for (int count; (count = bytes.read(buffer)) >= 0; ) {
            out.write(buffer, 0, count);
            flush();
        }
    }

    public void note(StyledText line) {
        err.print(line.render(colour) + "\n");
    }

    public void note(String sentence) {
        note(StyledText.of(Style.DIM, sentence));
    }

    /** Leaves the cursor after the question. */
    public void ask(String question) {
        err.print(StyledText.of(Style.BOLD, question).render(colour));
        err.flush();
    }

    public void warn(String sentence) {
        note(StyledText.of(Style.YELLOW, "warning: ").plus(sentence));
    }

    public void error(String sentence) {
        note(StyledText.of(Style.RED, "error: ").plus(sentence));
    }

    /** Sets what to say if the user presses Ctrl-C from now on; absent for nothing. */
    public void onInterrupt(@Nullable String sentence) {
        farewell = sentence;
    }

    /** Called when the process ends. */
    public void sayFarewell() {
        String sentence = farewell;
        if (sentence != null) {
            note(StyledText.EMPTY);
            note(StyledText.of(sentence));
        }
    }

    public boolean hasColour() {
        return colour;
    }

    /** Standard output, for help, which holds no user's text. */
    public PrintWriter helpWriter() {
        return new PrintWriter(out, true, UTF_8);
    }

    private void flush() {
        if (out.checkError()) {
            throw new CommandException(Exit.OUTPUT_CLOSED, "Standard output is closed or full.");
        }
    }
}
