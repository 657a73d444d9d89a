// Your parser behind Ladle's line protocol. Write `parse`; the rest prints what that returns.

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import java.io.*;
import java.util.*;

final class Adapter {

  sealed interface Node {}

  /**
   * Names are local names. An element's follows "svg " or "math " if it is foreign, and an
   * attribute's "xlink ", "xml " or "xmlns ". The children of an HTML template are its content.
   */
  record Element(
    String name,
    Map<String, String> attributes,
    List<Node> children
  ) implements Node {}

  record Text(String data) implements Node {}

  record Comment(String data) implements Node {}

  record Instruction(String target, String data) implements Node {}

  record Doctype(String name, String publicId, String systemId) implements Node {}

  /** Throw this for a case that the parser cannot be asked. Any other error is a finding. */
  static final class Unsupported extends Exception {

    private static final long serialVersionUID = 1;

    Unsupported(String reason) {
      super(reason);
    }
  }

  private static final class Request {

    String data;
    String context;
    boolean scripting;
  }

  /** Gives the children of the document, or of the fragment in a context such as "svg desc". */
  static List<Node> parse(String data, String context, boolean scripting) throws Exception {
    throw new Unsupported("the adapter's function `parse` is not written yet");
  }

  /** Writes the rows of the html5lib dump, each after {@code margin}. */
  private static void dump(List<Node> nodes, String margin, StringBuilder out) {
    var afterText = false;
    for (var node : nodes) {
      if (node instanceof Element element) {
        var inner = margin + "  ";
        out.append(margin + "<" + element.name() + ">");
        for (var attribute : new TreeMap<>(element.attributes()).entrySet()) {
          out.append(inner + attribute.getKey() + "=\"" + attribute.getValue() + "\"");
        }
        if (element.name().equals("template")) {
          out.append(inner + "content");
          inner += "  ";
        }
        dump(element.children(), inner, out);
      } else if (node instanceof Text text) {
        (afterText ? out.deleteCharAt(out.length() - 1) : out.append(margin + "\"")).append(
          text.data() + "\""
        );
      } else if (node instanceof Comment comment) {
        out.append(margin + "<!-- " + comment.data() + " -->");
      } else if (node instanceof Instruction instruction) {
        out.append(margin + "<?" + instruction.target() + " " + instruction.data() + "?>");
      } else if (node instanceof Doctype doctype) {
        var hasIds = !(doctype.publicId() + doctype.systemId()).isEmpty();
        var ids = hasIds ? " \"" + doctype.publicId() + "\" \"" + doctype.systemId() + "\"" : "";
        out.append(margin + "<!DOCTYPE " + doctype.name() + ids + ">");
      }
      afterText = node instanceof Text;
    }
  }

  private static Map<String, String> answer(Request request) {
    try {
      var tree = new StringBuilder();
      dump(parse(request.data, request.context, request.scripting), "\n| ", tree);
      return Map.of("tree", tree.substring(Math.min(1, tree.length())));
    } catch (Unsupported reason) {
      return Map.of("unsupported", reason.getMessage());
    } catch (Exception | AssertionError | StackOverflowError error) {
      return Map.of("error", error.toString());
    }
  }

  /** Answers requests until the input ends. */
  public static void main(String[] arguments) throws IOException {
    var requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    var replies = new OutputStreamWriter(System.out, UTF_8);
    var gson = new Gson();
    for (String line; (line = requests.readLine()) != null; ) {
      replies.append(gson.toJson(answer(gson.fromJson(line, Request.class))) + "\n").flush();
    }
  }
}
