name: changelens
description: Reviews a pull request's dependency upgrades, and names the lines of your code that they break
branding:
  icon: search
  color: purple

inputs:
  fail-on:
    description: Fail the step on any of these, such as breaking,vulnerable
    default: ""
  exclude:
    description: Packages to leave out, separated by commas
    default: ""
  comment:
    description: Set to false to post no comment
    default: "true"
  token:
    description: Reads release notes and writes the comment
    default: ${{ github.token }}

outputs:
  verdict:
    description: The worst verdict (vulnerable, breaks, review, unknown or clear), or none without upgrades
    value: ${{ steps.review.outputs.verdict }}
  summary:
    description: One sentence that sums up the review
    value: ${{ steps.review.outputs.summary }}
  upgrades:
    description: How many packages changed
    value: ${{ steps.review.outputs.upgrades }}

runs:
  using: composite
  steps:
    - name: Set up changelens
      shell: bash
      run: cd "$GITHUB_ACTION_PATH" && node scripts/setup.js
    - name: Review the upgrades
      id: review
      shell: bash
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        FAIL_ON: ${{ inputs.fail-on }}
        EXCLUDE: ${{ inputs.exclude }}
        COMMENT: ${{ inputs.comment }}
      run: |
        flags=(ci)
        if [ -n "$FAIL_ON" ]; then flags+=("--fail-on=$FAIL_ON"); fi
        if [ -n "$EXCLUDE" ]; then flags+=("--exclude=$EXCLUDE"); fi
        if [ "$COMMENT" = false ]; then flags+=(--no-comment); fi
        node "$GITHUB_ACTION_PATH/dist/cli.cjs" "${flags[@]}"
